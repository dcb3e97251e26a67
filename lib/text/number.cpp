#include "text/number.hpp"

#include <iterator>
#include <limits>
#include <version>

#ifndef __cpp_lib_to_chars
#include <cmath>
#include <iomanip>
#include <locale>
#include <sstream>
#endif

namespace dotenv::text {
namespace {

#ifdef __cpp_lib_to_chars

std::optional<double> ReadDouble(std::string_view text) {
  double value = 0;
  const bool ok = std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc();
  return ok ? std::optional(value) : std::nullopt;
}

std::string WriteRounded(double value, int precision) {
  char digits[32];
  return {
      digits,
      std::to_chars(digits, std::end(digits), value, std::chars_format::general, precision).ptr};
}

std::string WriteShortest(double value) {
  char digits[32];
  return {digits, std::to_chars(digits, std::end(digits), value).ptr};
}

#else  // libc++ lacks one or both of those conversions for double.

std::optional<double> ReadDouble(std::string_view text) {
  double value = 0;
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  const bool ok = stream >> value || std::fpclassify(value) == FP_SUBNORMAL;
  return ok ? std::optional(value) : std::nullopt;
}

std::string WriteRounded(double value, int precision, std::ios::fmtflags notation = {}) {
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  stream.setf(notation);
  stream << std::setprecision(precision) << value;
  return stream.str();
}

std::string WriteShortest(double value) {
  int decimals = 0;
  std::string scientific = WriteRounded(value, decimals, std::ios::scientific);
  while (decimals < 16 && ReadDouble(scientific) != value) {
    scientific = WriteRounded(value, ++decimals, std::ios::scientific);
  }
  const int exponent = ParseInteger<int>(scientific.substr(scientific.find('e') + 1)).value_or(0);
  std::string fixed = WriteRounded(value, std::max(decimals - exponent, 0), std::ios::fixed);
  return fixed.size() <= scientific.size() ? fixed : scientific;
}

#endif

}  // namespace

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
  return ReadDouble(text);
}

std::string FormatDouble(double value) { return value == 0 ? "0" : WriteRounded(value, 15); }

std::string FormatExactDouble(double value) { return value == 0 ? "0" : WriteShortest(value); }

std::string FormatExactFloat(float value) {
  constexpr int kEnough = std::numeric_limits<float>::max_digits10;
  for (int digits = std::numeric_limits<float>::digits10; digits < kEnough; ++digits) {
    std::string text = WriteRounded(value, digits);
    if (static_cast<float>(ParseDouble(text).value_or(0)) == value) return text;
  }
  return WriteRounded(value, kEnough);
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
