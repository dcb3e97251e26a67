#include "schema/schema_types.hpp"

#include <algorithm>

#include "dotenv/field.hpp"
#include "text/chars.hpp"

namespace dotenv::schema {
namespace {

using detail::Mismatch;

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
bool IsLess(std::string_view a, std::string_view b) {
  const auto left = Converter<T>::Convert({a});
  const auto right = Converter<T>::Convert({b});
  return left && right && *left < *right;
}

struct Type {
  std::string_view name;
  Mismatch (*check)(const RawValue& value);
  bool (*is_less)(std::string_view a, std::string_view b) = nullptr;
};

constexpr Type kTypes[] = {
    {"int", ConvertsTo<std::int64_t>, IsLess<std::int64_t>},
    {"number", ConvertsTo<double>, IsLess<double>},
    {"bool", ConvertsTo<bool>},
    {"port", IsPort, IsLess<std::int64_t>},
    {"url", IsUrl},
    {"duration", ConvertsTo<std::chrono::nanoseconds>, IsLess<std::chrono::nanoseconds>},
    {"size", ConvertsTo<ByteSize>, IsLess<ByteSize>},
    {"path", ConvertsTo<std::filesystem::path>},
    {"string", ConvertsTo<std::string>},
};

const Type* FindType(std::string_view name) {
  for (const Type& type : kTypes) {
    if (type.name == name) return &type;
  }
  return nullptr;
}

}  // namespace

bool IsSchemaType(std::string_view name) { return FindType(name) != nullptr; }

bool IsBound(const Schema::Field& field, std::string_view bound) {
  const Type* type = FindType(field.type);
  return type != nullptr && type->is_less != nullptr && !type->check({bound});
}

std::optional<std::string> TypeMismatch(const Schema::Field& field, const RawValue& value) {
  if (field.check) return field.check(value);
  if (field.type == "enum") {
    return Reason(detail::ToChoice(value.text, {field.choices.begin(), field.choices.end()}));
  }
  const Type* type = FindType(field.type);
  if (type == nullptr) return std::nullopt;
  if (Mismatch mismatch = type->check(value); mismatch || type->is_less == nullptr) return mismatch;
  const bool is_outside =
      type->is_less(value.text, field.min) || type->is_less(field.max, value.text);
  return is_outside ? Mismatch(detail::ExpectedRange(field.min, field.max)) : std::nullopt;
}

}  // namespace dotenv::schema
