#pragma once

// Lets fmt before version 10, and spdlog on top of it, print errors, trace events, sizes and
// secrets. Where spdlog brings its own fmt, include spdlog first.

#if !defined(FMT_VERSION) && __has_include(<fmt/core.h>)
#include <fmt/core.h>
#endif

#include <string_view>
#include <type_traits>

#include "dotenv/error.hpp"

#if defined(FMT_VERSION) && FMT_VERSION < 100000

template <typename T>
struct fmt::formatter<T, char, std::enable_if_t<dotenv::detail::kPrintsAsText<T>>>
    : fmt::formatter<fmt::string_view> {
  template <typename Context>
  auto format(const T& printable, Context& context) const {
    const auto text = format_as(printable);
    // A copy, because `format` is not const in every version.
    fmt::formatter<fmt::string_view> as_text = *this;
    return as_text.format(fmt::string_view(text.data(), text.size()), context);
  }
};

#endif
