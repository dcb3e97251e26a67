#pragma once

#include <string>
#include <string_view>

// Unicode properties, from our own tables so that no locale or platform changes them.
namespace dotenv::text {

/// The White_Space property, which Go and Rust use.
constexpr bool IsUnicodeSpace(char32_t c) {
  if (c < 0x80) return c == ' ' || (c >= '\t' && c <= '\r');
  return c == 0x85 || c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 ||
         c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000;
}

/// Characters that take no room on a screen, or that reorder the text around them.
constexpr bool IsInvisible(char32_t c) {
  return c == 0xAD || c == 0x61C || (c >= 0x200B && c <= 0x200F) || (c >= 0x202A && c <= 0x202E) ||
         (c >= 0x2060 && c <= 0x2069) || c == 0xFEFF;
}

/// General categories L and N.
bool IsLetterOrNumber(char32_t c);

/// These map one character to one character. Invalid bytes stay.
std::string UpperCase(std::string_view text);
std::string LowerCase(std::string_view text);

}  // namespace dotenv::text
