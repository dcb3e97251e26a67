#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "text/chars.hpp"

// Numbers to and from text, whatever the locale.
namespace dotenv::text {

enum class NumberShape { kNone, kInteger, kDecimal };

/// Whether all of `text` is `[+-]digits[.digits][e[+-]digits]`; one side of the point may be empty.
NumberShape ShapeOf(std::string_view text);

/// Nothing unless all of `text` is an integer that fits. A `+` may lead.
template <typename Integer>
std::optional<Integer> ParseInteger(std::string_view text, int base = 10) {
  if (At(text, 0) == '+' && At(text, 1) != '-') text.remove_prefix(1);
  Integer value = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value, base);
  if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
  return value;
}

/// Nothing unless `text` has a number's shape and a double can hold it.
std::optional<double> ParseDouble(std::string_view text);

/// With 15 significant digits.
std::string FormatDouble(double value);
/// The shortest text that reads back exactly.
std::string FormatExactDouble(double value);
std::string FormatExactFloat(float value);

/// Upper-case digits, padded with zeros.
std::string Hex(std::uint32_t value, std::size_t width);

/// "1 error", "2 errors".
std::string Counted(std::size_t count, std::string_view noun);

}  // namespace dotenv::text
