#pragma once

// The reverse of convert.hpp, for the defaults and bounds of declared fields. Nothing here is for
// direct use.

#include <optional>
#include <string>
#include <vector>

#include "dotenv/convert.hpp"

namespace dotenv::detail {

using Formatted = std::optional<std::string>;

DOTENV_API std::string FormatNumber(double number, bool is_float);
DOTENV_API Formatted FormatSeconds(long double seconds);
DOTENV_API std::string FormatSize(ByteSize size, std::uint64_t unit);
DOTENV_API std::string FormatPath(const std::filesystem::path& path);
DOTENV_API std::string FormatItems(const std::vector<std::string>& items,
                                   std::string_view separator);
DOTENV_API std::string FormatPairs(const std::vector<std::pair<std::string, std::string>>& pairs,
                                   std::string_view separator);
/// A schema's types: `duration(ms)` for the step "1ms", and `list(int)`.
DOTENV_API std::string DurationType(std::string_view step);
DOTENV_API std::string CollectionType(std::string_view name, std::string_view item_type);
/// One of the bounds may be empty.
DOTENV_API std::string ExpectedRange(const std::string& min, const std::string& max);
/// Where a converter's error gives its type's range, this puts the field's bounds in its place.
DOTENV_API std::string WithBounds(std::string expected, const std::string& min,
                                  const std::string& max);

template <typename T>
inline constexpr bool kIsDuration = false;
template <typename Rep, typename Period>
inline constexpr bool kIsDuration<std::chrono::duration<Rep, Period>> = true;

template <typename T>
inline constexpr bool kIsVector = false;
template <typename T>
inline constexpr bool kIsVector<std::vector<T>> = true;

template <typename T>
concept HasFormat = requires(const T& value) {
  { Converter<T>::Format(value) } -> std::convertible_to<std::string>;
};

/// Nothing for a secret, and for a type that has no known text. `style` has the unit and the
/// separator with which the text will be read.
template <typename T>
Formatted FormatValue(const T& value, const RawValue& style = {});

template <typename Items>
Formatted FormatEachItem(const Items& items, const RawValue& style) {
  std::vector<std::string> texts;
  for (const auto& item : items) {
    Formatted text = FormatValue<typename Items::value_type>(item, style.Part(""));
    if (!text) return std::nullopt;
    texts.push_back(std::move(*text));
  }
  return FormatItems(texts, style.separator);
}

template <typename Map>
Formatted FormatEachPair(const Map& map, const RawValue& style) {
  std::vector<std::pair<std::string, std::string>> texts;
  for (const auto& [key, item] : map) {
    Formatted key_text = FormatValue(key);
    Formatted item_text = FormatValue(item, style.Part(""));
    if (!key_text || !item_text) return std::nullopt;
    texts.emplace_back(std::move(*key_text), std::move(*item_text));
  }
  return FormatPairs(texts, style.separator);
}

template <typename T>
Formatted FormatValue([[maybe_unused]] const T& value, [[maybe_unused]] const RawValue& style) {
  if constexpr (HasFormat<T>) {
    return Converter<T>::Format(value);
  } else if constexpr (std::is_same_v<T, std::string>) {
    return value;
  } else if constexpr (std::is_same_v<T, bool>) {
    return value ? "true" : "false";
  } else if constexpr (std::is_integral_v<T> && sizeof(T) <= sizeof(long long)) {
    return std::to_string(+value);
  } else if constexpr (std::is_floating_point_v<T>) {
    return FormatNumber(static_cast<double>(value), std::is_same_v<T, float>);
  } else if constexpr (kIsDuration<T>) {
    return FormatSeconds(std::chrono::duration<long double>(value).count());
  } else if constexpr (std::is_same_v<T, ByteSize>) {
    return FormatSize(value, style.unit);
  } else if constexpr (std::is_same_v<T, std::filesystem::path>) {
    return FormatPath(value);
  } else if constexpr (NamedEnum<T>) {
    for (const auto& entry : EnumNames<T>::kNames) {
      if (entry.second == value) return std::string(entry.first);
    }
    return std::nullopt;
  } else if constexpr (kIsOptional<T>) {
    return value ? FormatValue(*value, style) : "";
  } else if constexpr (kIsVector<T> || SetType<T>) {
    return FormatEachItem(value, style);
  } else if constexpr (MapType<T>) {
    return FormatEachPair(value, style);
  } else {
    return std::nullopt;
  }
}

/// The same, unless the text would be read as something else, as by a program's own converter.
template <typename T>
Formatted FormatExactly(const T& value, RawValue style) {
  Formatted text = FormatValue(value, style);
  // Reading makes a path absolute.
  if (!text || std::is_same_v<T, std::filesystem::path> ||
      std::is_same_v<T, std::optional<std::filesystem::path>>)
    return text;
  style.text = *text;
  const auto again = ConvertTo<std::optional<T>>(style);
  return again && *again && FormatValue(**again, style) == text ? text : std::nullopt;
}

}  // namespace dotenv::detail
