#pragma once

// The work on a declared field that needs its type. Nothing here is for direct use.

#include <any>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "dotenv/check.hpp"
#include "dotenv/convert.hpp"
#include "dotenv/field_options.hpp"
#include "dotenv/format_value.hpp"

namespace dotenv::detail {

/// What was expected, if the value is not that.
using Mismatch = std::optional<std::string>;

/// One call of a `Binder`, as the record that an example file gives too. Its type, bounds,
/// check, help and defaults are filled in only for a schema. `Binding` compares the other members.
struct Declaration : Schema::Field {
  enum class Kind { kField, kMap, kGroup, kIgnoredKey, kIgnoredPrefix };

  Kind kind = Kind::kField;
  bool bounds_fit = true;
  bool is_text = false;
  bool is_list = false;         ///< or a map, with the library's own converter
  bool may_be_cleared = false;  ///< `allow_empty`, which a schema has only for a required field
  std::size_t prefix_size = 0;  ///< how much of `key` is from its groups
  std::optional<std::size_t> map_size{};  ///< for an entry of a `Map`, the size of its prefix
  /// What follows `key` in a name, and that name's default.
  std::vector<std::pair<std::string, std::string>> defaults{};
};

/// Whether the field holds something other than nothing, zero or an empty text. For a program's own
/// type that may be unknown.
template <typename T>
std::optional<bool> HoldsValue(const T& field) {
  using Value = Unwrapped<T>;
  const Value* value = detail::Unwrap(field);
  if (value == nullptr) return false;
  if constexpr (requires(Value other) {
                  other.clear();
                  static_cast<bool>(value->empty());
                }) {
    return !value->empty();
  } else if constexpr (Quantity<Value> || std::is_scalar_v<Value>) {
    return *value != Value();
  } else if constexpr (requires { static_cast<bool>(value->operator==(Value())); }) {
    if (!value->operator==(Value())) return true;
  }
  return std::nullopt;
}

template <typename T>
RawValue WithStyle(RawValue raw, const FieldOptions<T>& options) {
  raw.unit = options.unit.amount;
  raw.separator = options.separator.text;
  return raw;
}

template <typename T>
Converted<T> ConvertField(const RawValue& given, const FieldOptions<T>& options) {
  const RawValue raw = detail::WithStyle(given, options);
  if constexpr (std::is_same_v<T, std::filesystem::path>) {
    if (raw.text.empty()) return T();
  }
  if constexpr (HasConverter<T>) {
    if (raw.text.empty()) return ConvertTo<T>(raw);
  }
  auto converted = ConvertTo<std::optional<T>>(raw);
  if constexpr (Quantity<Unwrapped<T>>) {
    if (!converted) {
      return tl::make_unexpected(WithBounds(std::move(converted.error()),
                                            FormatBound(options.min, raw),
                                            FormatBound(options.max, raw)));
    }
    const auto* value = detail::Unwrap(*converted);
    const auto &min = options.min.value, &max = options.max.value;
    if (value != nullptr && ((min && *value < *min) || (max && *max < *value)))
      return tl::make_unexpected(
          ExpectedRange(FormatBound(options.min, raw), FormatBound(options.max, raw)));
  }
  if (!converted) return tl::make_unexpected(std::move(converted.error()));
  if (!*converted) return tl::make_unexpected(std::string());
  return std::move(**converted);
}

/// The narrow ones get their limits as bounds.
template <typename T>
const char* IntegerType(Bound<T>& min, Bound<T>& max) {
  using Range = std::numeric_limits<T>;
  if constexpr (sizeof(T) < sizeof(std::int32_t)) {
    if (!min.value) min = (Range::min)();
    if (!max.value) max = (Range::max)();
  }
  if (sizeof(T) > sizeof(std::int32_t)) return Range::is_signed ? "int" : "int(u64)";
  return min.value && max.value ? "int" : Range::is_signed ? "int(32)" : "int(u32)";
}

template <Quantity T>
std::string QuantityType([[maybe_unused]] Bound<T>& min, [[maybe_unused]] Bound<T>& max) {
  if constexpr (std::is_integral_v<T>) {
    return IntegerType(min, max);
  } else if constexpr (kIsDuration<T>) {
    if constexpr (std::is_floating_point_v<typename T::rep>) return "duration";
    return DurationType(FormatValue(T(1)).value_or(""));
  } else {
    return std::is_same_v<T, ByteSize> ? "size"
           : std::is_same_v<T, float>  ? "number(32)"
                                       : "number";
  }
}

/// What follows `@type=`. It also fills in the field's choices, bounds and unit.
template <typename T>
std::string SchemaType([[maybe_unused]] Declaration& field, [[maybe_unused]] const RawValue& style,
                       [[maybe_unused]] Bound<T> min = {}, [[maybe_unused]] Bound<T> max = {}) {
  if constexpr (Quantity<T>) {
    std::string type = QuantityType(min, max);
    field.min = FormatBound(min, style);
    field.max = FormatBound(max, style);
    if (style.unit != 0) {
      field.unit = kIsDuration<T> ? FormatValue(std::chrono::nanoseconds(style.unit)).value_or("")
                                  : Printed(ByteSize{style.unit});
    }
    return type;
  } else if constexpr (NamedEnum<T>) {
    for (const auto& entry : EnumNames<T>::kNames) field.choices.emplace_back(entry.first);
    return "enum";
  } else if constexpr (kIsSecret<T>) {
    return SchemaType<Unwrapped<T>>(field, style);
  } else if constexpr (kIsList<T>) {
    return CollectionType("list", SchemaType<typename T::value_type>(field, style));
  } else if constexpr (kIsPairs<T>) {
    return CollectionType("map", SchemaType<typename T::mapped_type>(field, style));
  } else {
    return std::is_same_v<T, bool>                    ? "bool"
           : std::is_same_v<T, std::filesystem::path> ? "path"
                                                      : "";
  }
}

template <typename T>
void DescribeType(Declaration& field, const FieldOptions<T>& options) {
  field.help = options.help;
  field.type =
      SchemaType<Unwrapped<T>>(field, detail::WithStyle({}, options), options.min, options.max);
  field.check = [options](const RawValue& raw) -> Mismatch {
    const auto value = detail::ConvertField<T>(raw, options);
    return value || value.error().empty() ? Mismatch() : value.error();
  };
}

/// The variable of a field, or the entries of a map. `rest` is what follows a map's prefix in a
/// key.
class Target {
 public:
  /// Converts a value and stores it. An empty mismatch means that the value counts as absent.
  virtual Mismatch Assign(std::string_view rest, const RawValue& raw) = 0;
  virtual std::optional<bool> HasValue(std::string_view rest) const = 0;  ///< as `HoldsValue`
  virtual Formatted Format(std::string_view rest) const = 0;
  /// The `rest` of each entry that a map has.
  virtual std::vector<std::string> Entries() const = 0;
  /// These two are for a fixed field: a copy of its value, and the way back.
  virtual std::any Keep(std::string_view rest) const = 0;
  virtual void Restore(std::string_view rest, const std::any& kept) = 0;

 protected:
  ~Target() = default;
};

/// `Storage` is `T` itself, or a map whose values can be made from it.
template <typename T, typename Storage>
class TypedTarget final : public Target {
  static constexpr bool kIsMap = !std::is_same_v<T, Storage>;

  const auto* Find([[maybe_unused]] std::string_view rest) const {
    if constexpr (kIsMap) {
      const auto name = ConvertTo<typename Storage::key_type>({rest});
      const auto entry = name ? storage_.find(*name) : storage_.end();
      return entry != storage_.end() ? std::addressof(entry->second) : nullptr;
    } else {
      return std::addressof(storage_);
    }
  }

  // Without a value it only judges the name.
  Mismatch Store([[maybe_unused]] const RawValue& rest, T* value) {
    if constexpr (kIsMap) {
      auto name = ConvertTo<typename Storage::key_type>(rest);
      if (!name) return name.error() + " as the rest of its name";
      if (value != nullptr) storage_.insert_or_assign(std::move(*name), std::move(*value));
    } else {
      if (value != nullptr) storage_ = std::move(*value);
    }
    return std::nullopt;
  }

 public:
  TypedTarget(Storage& storage, const FieldOptions<T>& options)
      : storage_(storage), options_(options) {}

  Mismatch Assign(std::string_view rest, const RawValue& raw) override {
    Converted<T> value = detail::ConvertField<T>(raw, options_);
    Mismatch of_name = Store(raw.Part(rest), value ? std::addressof(*value) : nullptr);
    if (of_name || value) return of_name;
    return std::move(value.error());
  }
  std::optional<bool> HasValue(std::string_view rest) const override {
    const auto* value = Find(rest);
    return value != nullptr ? detail::HoldsValue(*value) : false;
  }
  Formatted Format(std::string_view rest) const override {
    const auto* value = Find(rest);
    return value != nullptr ? FormatValue(*value, detail::WithStyle({}, options_)) : std::nullopt;
  }
  std::vector<std::string> Entries() const override {
    std::vector<std::string> names;
    if constexpr (kIsMap) {
      for (const auto& entry : storage_) names.push_back(FormatValue(entry.first).value_or(""));
    }
    return names;
  }
  std::any Keep(std::string_view rest) const override {
    const auto* value = Find(rest);
    if constexpr (std::is_convertible_v<decltype(value), const T*>) {
      if (value != nullptr) return options_.fixed.keep(*value);
    }
    return {};
  }
  void Restore(std::string_view rest, const std::any& kept) override {
    if (const auto value = options_.fixed.restore(kept)) Store({rest}, value.get());
  }

 private:
  Storage& storage_;
  const FieldOptions<T>& options_;
};

template <typename Value, typename T>
void DescribeDefault(Declaration& field, std::string name, const Value& value,
                     const FieldOptions<T>& options) {
  Formatted text = detail::FormatExactly(value, detail::WithStyle({}, options));
  if (text && !field.sensitive && !field.required)
    field.defaults.emplace_back(std::move(name), std::move(*text));
}

}  // namespace dotenv::detail
