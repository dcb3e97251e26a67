#pragma once

#include <chrono>
#include <compare>
#include <concepts>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>
#include <ratio>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <type_traits>
#include <utility>
#include <vector>

#include "dotenv/error.hpp"
#include "dotenv/export.hpp"

namespace dotenv {

/// What a converter is given.
struct RawValue {
  std::string_view text{};
  std::string_view directory{};  ///< of the defining file; empty for the working directory
  /// What `~` stands for: empty if the load's environment has none, and nothing to ask the
  /// process's.
  std::optional<std::string_view> home{};
  /// What a bare number counts, in nanoseconds or bytes; 0 if the field has no `unit`.
  std::uint64_t unit = 0;
  std::string_view separator{};  ///< between a list's items; empty for the comma

  /// For converting a piece of the value.
  [[nodiscard]] RawValue Part(std::string_view piece) const {
    return {piece, directory, home, unit};
  }
};

/// A converter's result. The error says what was expected and must not quote the value.
template <typename T>
using Converted = tl::expected<T, std::string>;

/// The customisation point of `Get<T>`. Specialise it with
/// `static Converted<T> Convert(const RawValue& value)`. With
/// `static std::string Format(const T& value)` too, `RenderExample` can show a field's default.
template <typename T>
struct Converter;

/// Specialise it with `static constexpr std::pair<std::string_view, Enum> kNames[] = {…}` to read
/// an enum by name, in any case.
template <typename Enum>
struct EnumNames;

/// Written `512`, `10MB` (powers of 1,000) or `64MiB`, `64Mi` and `64m` (powers of 1,024).
struct ByteSize {
  std::uint64_t bytes = 0;
  friend bool operator==(ByteSize, ByteSize) = default;
  friend std::strong_ordering operator<=>(ByteSize a, ByteSize b) { return a.bytes <=> b.bytes; }
};

/// Writes it in the largest unit that is exact, such as `64MiB`; so do fmt and spdlog. It is a
/// template, so that a program's own operator comes first.
template <typename Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out,
                                             const ByteSize& size) {
  return out << detail::Printed(size);
}

namespace detail {

DOTENV_API Converted<std::int64_t> ToSigned(std::string_view text, std::int64_t min,
                                            std::int64_t max);
DOTENV_API Converted<std::uint64_t> ToUnsigned(std::string_view text, std::uint64_t min,
                                               std::uint64_t max);
DOTENV_API Converted<double> ToDouble(std::string_view text, double smallest, double largest);
DOTENV_API Converted<bool> ToBool(std::string_view text);
DOTENV_API Converted<std::int64_t> ToNanoseconds(std::string_view text, std::uint64_t unit = 0);
/// For a duration that is no multiple of `step` nanoseconds.
DOTENV_API std::string ExpectedStep(std::int64_t step);
/// For one that a type cannot hold.
DOTENV_API std::string ExpectedSpan(long double min_seconds, long double max_seconds);
DOTENV_API Converted<ByteSize> ToByteSize(std::string_view text, std::uint64_t unit = 0);
DOTENV_API Converted<std::filesystem::path> ToPath(const RawValue& value);
DOTENV_API Converted<std::size_t> ToChoice(std::string_view text,
                                           const std::vector<std::string_view>& names);
/// A gap, where only blanks stand before a separator, has no text.
using ItemTexts = std::vector<std::optional<std::string>>;
DOTENV_API Converted<ItemTexts> ToItems(std::string_view text, std::string_view separator = {});
/// Such a list counts as an empty value. It comes from `${A:-},${B:-}`.
DOTENV_API bool HasOnlySeparators(std::string_view text, std::string_view separator);
DOTENV_API Converted<std::vector<std::pair<std::string, std::string>>> ToPairs(
    std::string_view text, std::string_view separator = {});
/// Adds to a converter's error what is hard to see in the text: quotes around it, a comment, and a
/// blank or a line break at an end. For a collection only the quotes count.
DOTENV_API std::string WithCause(std::string expected, std::string_view text, bool is_collection);

template <typename T>
inline constexpr bool kIsOptional = false;
template <typename T>
inline constexpr bool kIsOptional<std::optional<T>> = true;

template <typename To, typename From>
Converted<To> Narrow(const Converted<From>& wide) {
  if (!wide) return tl::make_unexpected(wide.error());
  return static_cast<To>(*wide);
}

}  // namespace detail

namespace detail {

template <typename T>
concept HasConverter = requires(const RawValue& value) {
  Converter<T>::Convert(value);
};

template <typename T>
Converted<T> ConvertTo(const RawValue& value) {
  static_assert(
      HasConverter<T> || !std::is_enum_v<T>,
      "To read this enum, write: template <> struct dotenv::EnumNames<T> { static constexpr "
      "std::pair<std::string_view, T> kNames[] = {{\"name\", T::kName}}; };");
  static_assert(HasConverter<T> || std::is_enum_v<T>,
                "This type has no converter. Use std::string for text and Group for a struct, or "
                "write: template <> struct "
                "dotenv::Converter<T> { static dotenv::Converted<T> Convert(const "
                "dotenv::RawValue& value); };");
  if constexpr (HasConverter<T>) {
    Converted<T> converted = Converter<T>::Convert(value);
    constexpr bool kIsCollection = requires { typename T::value_type; };
    if (!converted)
      converted.error() = WithCause(std::move(converted.error()), value.text, kIsCollection);
    return converted;
  } else {
    return tl::make_unexpected("");
  }
}

inline tl::unexpected<std::string> FailAtItem(const std::string& expected, std::size_t index) {
  return tl::make_unexpected(expected + " as item " + std::to_string(index + 1));
}

/// A gap is no item, unless the items are optional. It is an error where an item cannot be empty.
template <typename Items>
Converted<Items> ConvertItems(const RawValue& value) {
  using Item = typename Items::value_type;
  const auto texts = ToItems(value.text, value.separator);
  if (!texts) return tl::make_unexpected(texts.error());
  Items items;
  for (std::size_t i = 0; i < texts->size(); ++i) {
    const std::optional<std::string>& text = (*texts)[i];
    auto item = ConvertTo<Item>(value.Part(text.value_or("")));
    if (!item) return FailAtItem(item.error(), i);
    if (text || kIsOptional<Item>) items.insert(items.end(), std::move(*item));
  }
  return items;
}

template <typename T>
concept SetType = std::same_as<typename T::key_type, typename T::value_type>;

template <typename T>
concept MapType = requires(T map, typename T::key_type key, typename T::mapped_type item) {
  map.try_emplace(std::move(key), std::move(item));
};

template <typename Items>
struct ListConverter {
  static Converted<Items> Convert(const RawValue& value) { return ConvertItems<Items>(value); }
};

// These are no specialisations of `Converter`, so that a program's own for a set or map still wins.
template <typename T>
struct DefaultConverter {};

template <SetType Set>
struct DefaultConverter<Set> : ListConverter<Set> {};

template <MapType Map>
struct DefaultConverter<Map> {
  static Converted<Map> Convert(const RawValue& value) {
    const auto pairs = ToPairs(value.text, value.separator);
    if (!pairs) return tl::make_unexpected(pairs.error());
    Map map;
    for (const auto& [key_text, item_text] : *pairs) {
      auto key = ConvertTo<typename Map::key_type>(value.Part(key_text));
      if (!key) return FailAtItem(key.error() + " for the key", map.size());
      auto item = ConvertTo<typename Map::mapped_type>(value.Part(item_text));
      if (!item) return FailAtItem(item.error(), map.size());
      if (!map.try_emplace(std::move(*key), std::move(*item)).second)
        return FailAtItem("expected a key that no earlier item has", map.size());
    }
    return map;
  }
};

}  // namespace detail

template <typename T>
struct Converter : detail::DefaultConverter<T> {};

template <>
struct Converter<std::string> {
  static Converted<std::string> Convert(const RawValue& value) { return std::string(value.text); }
};

template <>
struct Converter<bool> {
  static Converted<bool> Convert(const RawValue& value) { return detail::ToBool(value.text); }
};

template <std::integral T>
struct Converter<T> {
  static Converted<T> Convert(const RawValue& value) {
    using Range = std::numeric_limits<T>;
    if constexpr (Range::is_signed) {
      return detail::Narrow<T>(detail::ToSigned(value.text, (Range::min)(), (Range::max)()));
    } else {
      return detail::Narrow<T>(detail::ToUnsigned(value.text, 0, (Range::max)()));
    }
  }
};

template <std::floating_point T>
struct Converter<T> {
  static Converted<T> Convert(const RawValue& value) {
    using Range = std::numeric_limits<std::conditional_t<std::is_same_v<T, float>, float, double>>;
    return detail::Narrow<T>(detail::ToDouble(value.text, Range::denorm_min(), (Range::max)()));
  }
};

template <typename Rep, typename Period>
struct Converter<std::chrono::duration<Rep, Period>> {
  using Duration = std::chrono::duration<Rep, Period>;

  static Converted<Duration> Convert(const RawValue& value) {
    const auto count = detail::ToNanoseconds(value.text, value.unit);
    if (!count) return tl::make_unexpected(count.error());
    if constexpr (std::is_floating_point_v<Rep>) {
      return Duration(std::chrono::nanoseconds(*count));
    } else {
      using Tick = std::ratio_divide<Period, std::nano>;
      constexpr std::int64_t kMost = (std::numeric_limits<std::int64_t>::max)() / Tick::den;
      if (*count % Tick::num != 0) return tl::make_unexpected(detail::ExpectedStep(Tick::num));
      const std::int64_t whole = *count / Tick::num;
      if (whole > kMost || whole < -kMost || !std::in_range<Rep>(whole * Tick::den)) {
        using Seconds = std::chrono::duration<long double>;
        return tl::make_unexpected(detail::ExpectedSpan(Seconds((Duration::min)()).count(),
                                                        Seconds((Duration::max)()).count()));
      }
      return Duration(static_cast<Rep>(whole * Tick::den));
    }
  }
};

template <>
struct Converter<ByteSize> {
  static Converted<ByteSize> Convert(const RawValue& value) {
    return detail::ToByteSize(value.text, value.unit);
  }
};

template <>
struct Converter<std::filesystem::path> {
  static Converted<std::filesystem::path> Convert(const RawValue& value) {
    return detail::ToPath(value);
  }
};

template <typename T>
struct Converter<std::vector<T>> : detail::ListConverter<std::vector<T>> {};

template <typename T>
struct Converter<std::optional<T>> {
  static Converted<std::optional<T>> Convert(const RawValue& value) {
    if (value.text.empty()) return std::optional<T>();
    auto item = detail::ConvertTo<T>(value);
    if (!item) return tl::make_unexpected(std::move(item.error()));
    return std::optional<T>(std::move(*item));
  }
};

template <typename Enum>
concept NamedEnum = std::is_enum_v<Enum> && requires {
  EnumNames<Enum>::kNames;
};

template <NamedEnum Enum>
struct Converter<Enum> {
  static Converted<Enum> Convert(const RawValue& value) {
    std::vector<std::string_view> names;
    for (const auto& entry : EnumNames<Enum>::kNames) names.emplace_back(entry.first);
    const auto index = detail::ToChoice(value.text, names);
    if (!index) return tl::make_unexpected(index.error());
    return EnumNames<Enum>::kNames[*index].second;
  }
};

}  // namespace dotenv
