#pragma once

#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "dotenv/convert.hpp"
#include "dotenv/format_value.hpp"

namespace dotenv {
namespace detail {

template <typename T>
inline constexpr bool kIsSecret = false;

template <typename T>
constexpr bool HoldsSecret() {
  if constexpr (kIsOptional<T> || kIsVector<T> || SetType<T>) {
    return HoldsSecret<typename T::value_type>();
  } else if constexpr (MapType<T>) {
    return HoldsSecret<typename T::mapped_type>();
  } else {
    return kIsSecret<T>;
  }
}

/// What is inside any `std::optional` and `Secret`; null if that is empty.
template <typename T>
const auto* Unwrap(const T& value) {
  if constexpr (kIsOptional<T>) {
    return value ? detail::Unwrap(*value) : nullptr;
  } else if constexpr (kIsSecret<T>) {
    return detail::Unwrap(value.Reveal());
  } else {
    return std::addressof(value);
  }
}

template <typename T>
using Unwrapped = std::remove_cvref_t<decltype(*detail::Unwrap(std::declval<const T&>()))>;

template <typename T>
concept Quantity = (std::is_arithmetic_v<T> && !std::is_same_v<T, bool>) ||
                   kIsDuration<T> || std::is_same_v<T, ByteSize>;

/// Only a number, a duration or a size can have a `min` or `max`.
template <typename T>
struct Bound {};

template <Quantity T>
struct Bound<T> {
  Bound() = default;
  Bound(T limit) : value(limit) {}
  template <std::convertible_to<T> Duration, typename = std::enable_if_t<kIsDuration<Duration>>>
  Bound(Duration limit) : value(limit) {}
  /// It would lose its fraction.
  template <std::floating_point Real, typename = std::enable_if_t<std::is_integral_v<T>, Real>>
  Bound(Real) = delete;

  std::optional<T> value;
};

}  // namespace detail

template <typename T>
struct FieldOptions {
  std::string help{};  ///< the comment in `.env.example`
  detail::Bound<detail::Unwrapped<T>> min{};
  detail::Bound<detail::Unwrapped<T>> max{};
  /// An empty value clears a string, a collection or a `std::optional`. Otherwise it counts as
  /// absent.
  bool allow_empty = false;
};

namespace detail {

/// What was expected, if the value is not that.
using Mismatch = std::optional<std::string>;

/// A field, without its type.
struct Declaration {
  std::string key{};
  bool is_prefix = false;
  bool required = false;
  bool secret = false;
  bool allow_empty = false;

  // The rest is filled in only for a schema or an example.
  std::string help{};
  std::string type{};
  std::vector<std::string> choices{};
  std::string min{};
  std::string max{};
  /// What follows `key` in a name, and that name's default.
  std::vector<std::pair<std::string, std::string>> defaults{};
  std::function<Mismatch(const RawValue&)> check{};
};

struct Declarations {
  std::vector<Declaration> fields{};
  std::vector<std::string> groups{};  ///< their prefixes
};

template <typename T>
std::string FormatBound(const Bound<T>& bound) {
  return bound.value ? FormatValue(*bound.value).value_or("") : "";
}

template <typename T>
Converted<T> ConvertField(const RawValue& raw, const FieldOptions<T>& options) {
  if constexpr (std::is_same_v<T, std::filesystem::path>) {
    if (raw.text.empty()) return T();
  }
  if constexpr (HasConverter<T>) {
    if (raw.text.empty()) return ConvertTo<T>(raw);
  }
  auto converted = ConvertTo<std::optional<T>>(raw);
  if (!converted) return tl::make_unexpected(std::move(converted.error()));
  if (!*converted) return tl::make_unexpected(std::string());
  if constexpr (Quantity<Unwrapped<T>>) {
    const auto* value = detail::Unwrap(**converted);
    const auto &min = options.min.value, &max = options.max.value;
    if (value != nullptr && ((min && *value < *min) || (max && *max < *value)))
      return tl::make_unexpected(ExpectedRange(FormatBound(options.min), FormatBound(options.max)));
  }
  return std::move(**converted);
}

template <typename T>
constexpr const char* SchemaType() {
  if (std::is_same_v<T, bool>) return "bool";
  if (std::is_integral_v<T>) return "int";
  if (std::is_floating_point_v<T>) return "number";
  if (kIsDuration<T>) return "duration";
  if (std::is_same_v<T, ByteSize>) return "size";
  if (std::is_same_v<T, std::filesystem::path>) return "path";
  return NamedEnum<T> ? "enum" : "";
}

template <typename T>
void DescribeType(Declaration& field, FieldOptions<T> options) {
  using Inner = Unwrapped<T>;
  field.help = options.help;
  field.type = SchemaType<Inner>();
  field.check = [options](const RawValue& raw) -> Mismatch {
    const auto value = detail::ConvertField<T>(raw, options);
    return value || value.error().empty() ? Mismatch() : value.error();
  };
  if constexpr (NamedEnum<Inner>) {
    for (const auto& entry : EnumNames<Inner>::kNames) field.choices.emplace_back(entry.first);
  } else if constexpr (Quantity<Inner>) {
    // The limits of an int would only clutter an example.
    if constexpr (std::is_integral_v<Inner>) {
      constexpr bool kIsNarrow = sizeof(Inner) < sizeof(int);
      using Range = std::numeric_limits<Inner>;
      if (!options.min.value && (kIsNarrow || !Range::is_signed)) options.min = (Range::min)();
      if (!options.max.value && kIsNarrow) options.max = (Range::max)();
    }
    field.min = FormatBound(options.min);
    field.max = FormatBound(options.max);
  }
}

template <typename T>
void DescribeDefault(Declaration& field, std::string name, const T& value) {
  if (Formatted text = detail::FormatExactly(value); text && !field.secret && !field.required)
    field.defaults.emplace_back(std::move(name), std::move(*text));
}

}  // namespace detail
}  // namespace dotenv
