#pragma once

// `std::format` and `std::expected`, where the standard library has them.

#include <string_view>
#include <tl/expected.hpp>
#include <type_traits>
#include <utility>
#include <version>

#include "dotenv/error.hpp"

// Before version 19, libc++ has `std::format` without saying so.
#if defined(__cpp_lib_format) || (defined(_LIBCPP_VERSION) && _LIBCPP_VERSION >= 170000)
#include <format>

/// Errors, trace events, sizes and secrets print as they do with `<<`, and take a string's options.
template <typename T>
requires dotenv::detail::kPrintsAsText<T>
struct std::formatter<T, char> : std::formatter<std::string_view> {
  template <typename Context>
  auto format(const T& printable, Context& context) const {
    return std::formatter<std::string_view>::format(format_as(printable), context);
  }
};
#endif

#ifdef __cpp_lib_expected
#include <expected>

namespace dotenv {

/// Any result of this library as a `std::expected`.
template <typename T, typename E>
[[nodiscard]] std::expected<T, E> ToStdExpected(tl::expected<T, E> result) {
  if (!result) return std::unexpected(std::move(result.error()));
  if constexpr (std::is_void_v<T>) {
    return {};
  } else {
    return std::expected<T, E>(std::in_place, std::move(*result));
  }
}

}  // namespace dotenv
#endif
