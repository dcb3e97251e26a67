#pragma once

#include <any>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "dotenv/bound.hpp"
#include "dotenv/convert.hpp"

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
inline constexpr bool kIsList = std::is_base_of_v<ListConverter<T>, Converter<T>>;
template <typename T>
inline constexpr bool kIsPairs = MapType<T>&& std::is_base_of_v<DefaultConverter<T>, Converter<T>>;

/// The same, inside any lists and maps too.
template <typename T>
constexpr auto ItemTypeOf() {
  using Value = Unwrapped<T>;
  if constexpr (kIsList<Value>) {
    return ItemTypeOf<typename Value::value_type>();
  } else if constexpr (kIsPairs<Value>) {
    return ItemTypeOf<typename Value::mapped_type>();
  } else {
    return std::type_identity<Value>();
  }
}

/// A duration or a size, whichever the field holds.
template <typename T>
struct Unit {
  Unit() = default;
  template <typename Rep, typename Period>
  Unit(std::chrono::duration<Rep, Period> unit) {
    static_assert(kIsDuration<typename decltype(ItemTypeOf<T>())::type>,
                  "This unit needs a field that is a std::chrono::duration");
    const long double count = std::chrono::duration<long double, std::nano>(unit).count();
    is_valid = count >= 1 && count < 0x1p63L;
    if (is_valid) amount = static_cast<std::uint64_t>(std::llround(count));
  }
  Unit(ByteSize unit) : amount(unit.bytes), is_valid(unit.bytes > 0) {
    static_assert(std::is_same_v<typename decltype(ItemTypeOf<T>())::type, ByteSize>,
                  "This unit needs a field that is a dotenv::ByteSize");
  }

  std::uint64_t amount = 0;  ///< as in `RawValue::unit`
  bool is_valid = true;
};

/// A character or a text.
template <typename T>
struct Separator {
  Separator() = default;
  Separator(std::string separator) : text(std::move(separator)) {
    static_assert(kIsList<Unwrapped<T>> || kIsPairs<Unwrapped<T>>,
                  "Only a vector, a set or a map can have a separator");
  }
  Separator(const char* separator) : Separator(std::string(separator)) {}
  Separator(char separator) : Separator(std::string(1, separator)) {}

  std::string text;
};

/// A `bool`. Only a field that sets it needs a type that can be copied.
template <typename T>
struct Fixed {
  Fixed() = default;
  Fixed(bool is_fixed) {
    static_assert(std::is_copy_constructible_v<T>, "A fixed field needs a type that can be copied");
    if (!is_fixed) return;
    keep = [](const T& value) { return std::any(std::make_shared<const T>(value)); };
    restore = [](const std::any& kept) -> std::unique_ptr<T> {
      const auto* value = std::any_cast<std::shared_ptr<const T>>(&kept);
      return value != nullptr ? std::make_unique<T>(**value) : nullptr;
    };
  }
  explicit operator bool() const { return keep != nullptr; }

  std::any (*keep)(const T& value) = nullptr;
  std::unique_ptr<T> (*restore)(const std::any& kept) = nullptr;  ///< null for another type's value
};

}  // namespace detail

template <typename T>
struct FieldOptions {
  std::string help{};  ///< the comment in `.env.example`
  detail::Min<detail::Unwrapped<T>> min{};
  detail::Bound<detail::Unwrapped<T>> max{};
  /// An empty value clears a string, a collection or a `std::optional`. Otherwise it counts as
  /// absent, but a secret's empty file is an error if the field has a default, and a reload may not
  /// empty a secret.
  bool allow_empty = false;
  /// Other names, which take the group's prefix. The highest layer that has any of the names wins,
  /// and two different values in that layer are an error.
  std::vector<std::string> aliases{};
  std::vector<std::string> deprecated{};  ///< the same, with a notice that gives the new name
  detail::Unit<T> unit{};  ///< a duration or size may be a bare number of this, such as `1s`
  /// Between a list's items, in place of the comma. A blank stands for any white space.
  detail::Separator<T> separator{};
  bool from_file = false;  ///< `KEY_FILE` serves, although the field is no `Secret`
  /// A reload keeps the first value, and lists the key in `Changes::needs_restart`.
  detail::Fixed<T> fixed{};
};

}  // namespace dotenv
