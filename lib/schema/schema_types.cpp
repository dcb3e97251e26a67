#include "schema/schema_types.hpp"

#include <algorithm>
#include <set>

#include "dotenv/field.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"

namespace dotenv::schema {
namespace {

using detail::Mismatch;
using text::Concat;

constexpr int kDeepestCollection = 8;

template <typename T>
Mismatch Reason(const Converted<T>& converted) {
  return converted ? Mismatch() : converted.error();
}

template <typename T>
Mismatch ConvertsTo(const RawValue& value) {
  return Reason(Converter<T>::Convert(value));
}

Mismatch IsPort(const RawValue& value) { return Reason(detail::ToUnsigned(value.text, 1, 65535)); }

Mismatch IsUrl(const RawValue& value) {
  const std::string_view url = value.text;
  const std::size_t scheme_end =
      text::SkipWhile(url, 0, [](char c) { return text::IsAlnum(c) || text::IsOneOf(c, "+-.:"); });
  const bool valid =
      text::IsAlpha(text::At(url, 0)) && text::HasAt(url, scheme_end - 1, "://") &&
      url.size() > scheme_end + 2 &&
      std::none_of(url.begin(), url.end(), [](char c) { return text::IsAscii(c) && c <= ' '; });
  return valid ? Mismatch() : "expected a URL with a scheme and no spaces";
}

template <typename T>
bool IsLess(const RawValue& a, const RawValue& b) {
  const auto left = Converter<T>::Convert(a);
  const auto right = Converter<T>::Convert(b);
  return left && right && *left < *right;
}

struct Type {
  std::string_view name;
  Mismatch (*check)(const RawValue& value);
  bool (*is_less)(const RawValue& a, const RawValue& b) = nullptr;
};

constexpr Type kTypes[] = {
    {"int", ConvertsTo<std::int64_t>, IsLess<std::int64_t>},
    {"int(32)", ConvertsTo<std::int32_t>, IsLess<std::int64_t>},
    {"int(u32)", ConvertsTo<std::uint32_t>, IsLess<std::int64_t>},
    {"int(u64)", ConvertsTo<std::uint64_t>, IsLess<std::uint64_t>},
    {"number(32)", ConvertsTo<float>, IsLess<float>},
    {"number", ConvertsTo<double>, IsLess<double>},
    {"bool", ConvertsTo<bool>},
    {"port", IsPort, IsLess<std::int64_t>},
    {"url", IsUrl},
    {"duration", ConvertsTo<std::chrono::nanoseconds>, IsLess<std::chrono::nanoseconds>},
    {"size", ConvertsTo<ByteSize>, IsLess<ByteSize>},
    {"path", ConvertsTo<std::filesystem::path>},
    {"string", ConvertsTo<std::string>},
};

// What stands in the brackets of `name(…)`.
std::optional<std::string_view> ArgumentOf(std::string_view name, std::string_view type) {
  if (!type.starts_with(name) || text::At(type, name.size()) != '(' || !type.ends_with(')'))
    return std::nullopt;
  return text::Trim(text::Slice(type, name.size() + 1, type.size() - 1), text::IsSpace);
}

// People write `ms` for `1ms`.
std::string WithAmount(std::string_view unit) {
  return Concat({text::IsDigit(text::At(unit, 0)) ? "" : "1", unit});
}

// In nanoseconds, for `duration(ms)` and `duration(7d)`. It is 0 for any other type.
std::int64_t StepOf(std::string_view type) {
  const std::string_view step = ArgumentOf("duration", type).value_or("");
  if (step.empty()) return 0;
  return detail::ToNanoseconds(WithAmount(step)).value_or(0);
}

const Type* FindType(std::string_view name) {
  if (StepOf(name) > 0) name = "duration";
  for (const Type& type : kTypes) {
    if (type.name == name) return &type;
  }
  return nullptr;
}

// Inside any lists and maps.
std::string_view ItemType(std::string_view type) {
  while (const auto item = ArgumentOf(type.starts_with("map") ? "map" : "list", type)) type = *item;
  return type;
}

// The value with the field's unit and separator. A unit that does not suit the type is none.
RawValue InStyleOf(const Schema::Field& field, RawValue value) {
  value.separator = field.separator;
  if (field.unit.empty()) return value;
  const std::string_view type = ItemType(field.type);
  const std::string unit = WithAmount(field.unit);
  if (type == "size") value.unit = detail::ToByteSize(unit).value_or(ByteSize()).bytes;
  if (type.starts_with("duration"))
    value.unit = static_cast<std::uint64_t>(detail::ToNanoseconds(unit).value_or(0));
  return value;
}

std::vector<std::string> ReadChoices(std::string_view list) {
  std::vector<std::string> choices;
  if (list.starts_with('"')) {
    for (const auto& choice :
         detail::ToItems(Concat({"[", list, "]"})).value_or(detail::ItemTexts()))
      choices.push_back(choice.value_or(""));
  }
  if (choices.empty() && !list.empty()) {
    text::ForEachPiece(list, ',', [&](std::string_view choice) {
      choices.emplace_back(text::Trim(choice, text::IsSpace));
    });
  }
  return choices;
}

// Empty if there is no such type.
std::string Canonical(std::string_view written, std::vector<std::string>& choices, int depth) {
  for (const std::string_view collection : {"list", "map"}) {
    if (written == collection) return std::string(written);
    if (const auto item = ArgumentOf(collection, written); item && depth < kDeepestCollection) {
      const std::string inner = Canonical(*item, choices, depth + 1);
      return inner.empty() ? "" : Concat({collection, "(", inner, ")"});
    }
  }
  if (const auto list = ArgumentOf("enum", written)) {
    choices = ReadChoices(*list);
    return choices.empty() ? "" : "enum";
  }
  if (written == "boolean") return "bool";
  if (written == "integer") return "int";
  return FindType(written) != nullptr ? std::string(written) : "";
}

Mismatch CheckScalar(std::string_view name, const Schema::Field& field, const RawValue& value) {
  if (name == "enum")
    return Reason(detail::ToChoice(value.text, {field.choices.begin(), field.choices.end()}));
  const Type* type = FindType(name);
  if (type == nullptr) return std::nullopt;
  if (Mismatch mismatch = type->check(value))
    return detail::WithBounds(*mismatch, field.min, field.max);
  if (type->is_less == nullptr) return std::nullopt;
  if (const auto step = StepOf(name);
      step > 0 && *detail::ToNanoseconds(value.text, value.unit) % step != 0)
    return detail::ExpectedStep(step);
  const bool is_outside =
      type->is_less(value, value.Part(field.min)) || type->is_less(value.Part(field.max), value);
  return is_outside ? Mismatch(detail::ExpectedRange(field.min, field.max)) : std::nullopt;
}

Converted<detail::ItemTexts> MappedItems(const RawValue& value) {
  auto pairs = detail::ToPairs(value.text, value.separator);
  if (!pairs) return tl::make_unexpected(pairs.error());
  std::set<std::string> keys;
  detail::ItemTexts items;
  for (auto& [key, item] : *pairs) {
    if (!keys.insert(key).second)
      return detail::FailAtItem("expected a key that no earlier item has", items.size());
    items.emplace_back(std::move(item));
  }
  return items;
}

Mismatch CheckAs(std::string_view type, const Schema::Field& field, const RawValue& value) {
  const std::string_view name = type.substr(0, type.find('('));
  if (name != "list" && name != "map") {
    const Mismatch mismatch = CheckScalar(type, field, value);
    return mismatch ? detail::WithCause(*mismatch, value.text, false) : mismatch;
  }
  const auto items =
      name == "list" ? detail::ToItems(value.text, value.separator) : MappedItems(value);
  if (!items) return items.error();
  const std::string_view item_type = ArgumentOf(name, type).value_or("");
  for (std::size_t i = 0; i < items->size(); ++i) {
    if (const Mismatch mismatch = CheckAs(item_type, field, value.Part((*items)[i].value_or(""))))
      return detail::WithCause(detail::FailAtItem(*mismatch, i).value(), value.text, true);
  }
  return std::nullopt;
}

}  // namespace

bool ReadType(Schema::Field& field, std::string_view written) {
  std::vector<std::string> choices;
  std::string type = Canonical(written, choices, 0);
  if (type.empty()) return false;
  field.type = std::move(type);
  field.choices = std::move(choices);
  return true;
}

std::string WrittenType(const Schema::Field& field) {
  if (ItemType(field.type) != "enum") return field.type;
  std::vector<std::string> choices = field.choices;
  const bool is_plain = std::all_of(choices.begin(), choices.end(), [](const std::string& each) {
    return !each.empty() && std::all_of(each.begin(), each.end(), text::IsKeyChar);
  });
  if (!is_plain) std::transform(choices.begin(), choices.end(), choices.begin(), text::JsonString);
  return text::ReplaceAll(field.type, "enum", Concat({"enum(", text::Join(choices, ","), ")"}));
}

bool IsBound(const Schema::Field& field, std::string_view bound) {
  const Type* type = FindType(ItemType(field.type));
  return type != nullptr && type->is_less != nullptr && !type->check(InStyleOf(field, {bound}));
}

bool HasUsableUnit(const Schema::Field& field) { return InStyleOf(field, {}).unit != 0; }

bool HasEmptyRange(const Schema::Field& field) {
  const Type* type = FindType(ItemType(field.type));
  return type != nullptr && type->is_less != nullptr &&
         type->is_less(InStyleOf(field, {field.max}), InStyleOf(field, {field.min}));
}

std::optional<std::string> TypeMismatch(const Schema::Field& field, const RawValue& value) {
  return field.check ? field.check(value) : CheckAs(field.type, field, InStyleOf(field, value));
}

}  // namespace dotenv::schema
