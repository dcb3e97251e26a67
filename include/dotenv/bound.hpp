#pragma once

// The types of a field's `min` and `max`. Nothing here is for direct use.

#include <chrono>
#include <concepts>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

#include "dotenv/format_value.hpp"

namespace dotenv::detail {

template <typename T>
concept Quantity = (std::is_arithmetic_v<T> && !std::is_same_v<T, bool>) ||
                   kIsDuration<T> || std::is_same_v<T, ByteSize>;

template <typename T>
struct Bound {
  Bound() = default;
  template <typename Limit>
  Bound(const Limit& /*limit*/) {
    static_assert(Quantity<T>,
                  "Only a number, a duration or a size can have a min or max. For any other rule, "
                  "use Binder::Check");
  }
};

template <Quantity T>
struct Bound<T> {
  Bound() = default;
  Bound(T limit) : value(limit) {}
  template <std::convertible_to<T> Duration, typename = std::enable_if_t<kIsDuration<Duration>>>
  Bound(Duration limit) {
    using Seconds = std::chrono::duration<long double>;
    is_too_high = Seconds(limit) > Seconds((T::max)());
    is_too_low = Seconds(limit) < Seconds((T::min)());
    if (!is_too_low && !is_too_high) value = limit;
  }
  /// It would lose its fraction.
  template <std::floating_point Real, typename = std::enable_if_t<std::is_integral_v<T>, Real>>
  Bound(Real) = delete;
  /// As in C, -1 is above every unsigned number.
  template <typename Integer,
            std::enable_if_t<std::integral<Integer> && std::integral<T>, Integer>* = nullptr>
  Bound(Integer limit) {
    using Range = std::numeric_limits<T>;
    is_too_high = std::cmp_greater(+limit, +(Range::max)()) ||
                  (!Range::is_signed && std::cmp_equal(+limit, -1));
    is_too_low = !is_too_high && std::cmp_less(+limit, +(Range::min)());
    if (!is_too_low && !is_too_high) value = static_cast<T>(limit);
  }

  std::optional<T> value;  ///< nothing if it is not given, or `T` cannot hold it
  bool is_too_low = false;
  bool is_too_high = false;
};

/// Whether the field's type holds its bounds. One that only limits nothing does no harm, but a
/// negative `min` for an unsigned field shows that its type is the wrong one.
template <typename T>
bool FitsType([[maybe_unused]] const Bound<T>& min, [[maybe_unused]] const Bound<T>& max) {
  if constexpr (Quantity<T>) {
    const bool is_negative = std::is_unsigned_v<T> && min.is_too_low;
    return !is_negative && !min.is_too_high && !max.is_too_low;
  } else {
    return true;
  }
}

#define DOTENV_NEGATIVE_MIN "An unsigned field cannot have a negative min"
#if defined(__clang__)
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wgcc-compat"
#elif defined(__GNUC__)
[[gnu::error(DOTENV_NEGATIVE_MIN)]] void RefuseNegativeMin();
#endif

/// A `min` may be computed, so neither `static_assert` nor `consteval` can check it, and the load
/// does. Clang, and GCC when it optimises, also refuse a negative constant.
template <typename T>
struct UnsignedMin : Bound<T> {
  using Bound<T>::Bound;
  UnsignedMin() = default;
  UnsignedMin(const Bound<T>& bound) : Bound<T>(bound) {}

  template <typename Integer, std::enable_if_t<std::signed_integral<Integer>, Integer>* = nullptr>
  UnsignedMin(Integer limit)
#ifdef __clang__
      __attribute__((diagnose_if(limit < 0, DOTENV_NEGATIVE_MIN, "error")))
#endif
      : Bound<T>(limit) {
#if defined(__GNUC__) && !defined(__clang__)
    if (__builtin_constant_p(limit) && limit < 0) RefuseNegativeMin();
#endif
  }
};

#ifdef __clang__
#pragma clang diagnostic pop
#endif
#undef DOTENV_NEGATIVE_MIN

template <typename T>
using Min = std::conditional_t<Quantity<T> && std::is_unsigned_v<T>, UnsignedMin<T>, Bound<T>>;

template <typename T>
std::string FormatBound(const Bound<T>& bound, const RawValue& style) {
  return bound.value ? FormatValue(*bound.value, style).value_or("") : "";
}

}  // namespace dotenv::detail
