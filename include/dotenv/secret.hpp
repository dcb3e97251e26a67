#pragma once

#include <ostream>
#include <string_view>
#include <utility>

#include "dotenv/error.hpp"
#include "dotenv/explanation.hpp"
#include "dotenv/field.hpp"

namespace dotenv {

/// A value that prints as `kMask`. As a field it makes its key secret, and lets `KEY_FILE` name a
/// file that holds the value. It does not wipe its memory.
template <typename T>
class Secret {
 public:
  Secret() = default;
  explicit Secret(T value) : value_(std::move(value)) {}

  [[nodiscard]] const T& Reveal() const noexcept DOTENV_LIFETIMEBOUND { return value_; }

  /// It does not take constant time.
  friend bool operator==(const Secret& a, const Secret& b) { return a.value_ == b.value_; }
  friend std::ostream& operator<<(std::ostream& out, const Secret& /*secret*/) {
    return out << kMask;
  }
  friend std::string_view format_as(const Secret& /*secret*/) { return kMask; }

 private:
  T value_{};
};

template <typename T>
struct Converter<Secret<T>> {
  static Converted<Secret<T>> Convert(const RawValue& value) {
    auto inner = detail::ConvertTo<T>(value);
    if (!inner) return tl::make_unexpected(std::move(inner.error()));
    return Secret<T>(std::move(*inner));
  }
};

namespace detail {

template <typename T>
inline constexpr bool kIsSecret<Secret<T>> = true;
template <typename T>
inline constexpr bool kPrintsAsText<Secret<T>> = true;

}  // namespace detail

}  // namespace dotenv
