#include "text/number.hpp"

#include <iterator>
#include <version>

#ifndef __cpp_lib_to_chars
#include <locale>
#include <sstream>
#endif

namespace dotenv::text {

NumberShape ShapeOf(std::string_view text) {
  const std::size_t start = IsOneOf(At(text, 0), "+-") ? 1 : 0;
  std::size_t pos = SkipWhile(text, start, IsDigit);
  std::size_t digits = pos - start;
  if (pos == text.size()) return digits > 0 ? NumberShape::kInteger : NumberShape::kNone;
  if (text[pos] == '.') {
    pos = SkipWhile(text, pos + 1, IsDigit);
    digits = pos - start - 1;
  }
  if (IsOneOf(At(text, pos), "eE")) {
    const std::size_t exponent = pos + (IsOneOf(At(text, pos + 1), "+-") ? 2 : 1);
    if (IsDigit(At(text, exponent))) pos = SkipWhile(text, exponent, IsDigit);
  }
  return digits > 0 && pos == text.size() ? NumberShape::kDecimal : NumberShape::kNone;
}

std::optional<double> ParseDouble(std::string_view text) {
  if (ShapeOf(text) == NumberShape::kNone) return std::nullopt;
  if (text.front() == '+') text.remove_prefix(1);
  double value = 0;
#ifdef __cpp_lib_to_chars
  const bool ok = std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc();
#else  // libc++ has no from_chars for double.
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  const bool ok = static_cast<bool>(stream >> value);
#endif
  return ok ? std::optional(value) : std::nullopt;
}

std::string FormatDouble(double value) {
  if (value == 0) return "0";
  char digits[32];
  return {digits,
          std::to_chars(digits, std::end(digits), value, std::chars_format::general, 15).ptr};
}

std::string FormatExactDouble(double value) {
  if (value == 0) return "0";
  char digits[32];
  return {digits, std::to_chars(digits, std::end(digits), value).ptr};
}

std::string Hex(std::uint32_t value, std::size_t width) {
  std::string digits;
  for (; value != 0 || digits.size() < width; value >>= 4) {
    digits.insert(digits.begin(), "0123456789ABCDEF"[value & 15]);
  }
  return digits;
}

std::string Counted(std::size_t count, std::string_view noun) {
  return Concat({std::to_string(count), " ", noun, count == 1 ? "" : "s"});
}

}  // namespace dotenv::text
