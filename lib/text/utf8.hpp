#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace dotenv::text {

inline constexpr char32_t kInvalidCharacter = 0xFFFFFFFF;
inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

struct Character {
  char32_t code;     ///< `kInvalidCharacter` for a byte that starts no valid sequence
  std::size_t size;  ///< in bytes, at least 1
};

constexpr bool IsContinuationByte(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }
constexpr bool IsScalarValue(char32_t code) {
  return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}
constexpr bool IsHighSurrogate(char32_t code) { return code >= 0xD800 && code < 0xDC00; }
constexpr bool IsLowSurrogate(char32_t code) { return code >= 0xDC00 && code < 0xE000; }
constexpr char32_t JoinSurrogates(char32_t high, char32_t low) {
  return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

/// `pos` must be inside `text`.
Character CharacterAt(std::string_view text, std::size_t pos);
/// `text` must not be empty.
Character LastCharacter(std::string_view text);

void AppendUtf8(std::string& out, char32_t code);
/// The offset of the first invalid byte, or `npos`.
std::size_t FindInvalidUtf8(std::string_view text);
/// With U+FFFD for each invalid byte.
std::string RepairUtf8(std::string_view text);
std::size_t CountCharacters(std::string_view text);

/// "U+200B".
std::string CodePointName(char32_t code);
/// At most `max_size` bytes of whole characters, then "…" if there were more.
std::string Abbreviate(std::string_view text, std::size_t max_size = 200);

template <typename Predicate>
std::size_t SkipCharacters(std::string_view text, std::size_t pos, Predicate matches) {
  while (pos < text.size()) {
    const Character next = CharacterAt(text, pos);
    if (!matches(next.code)) break;
    pos += next.size;
  }
  return pos;
}

template <typename Predicate>
std::string_view TrimEndCharacters(std::string_view text, Predicate matches) {
  while (!text.empty()) {
    const Character last = LastCharacter(text);
    if (!matches(last.code)) break;
    text.remove_suffix(last.size);
  }
  return text;
}

template <typename Predicate>
std::string_view TrimCharacters(std::string_view text, Predicate matches) {
  return TrimEndCharacters(text.substr(SkipCharacters(text, 0, matches)), matches);
}

}  // namespace dotenv::text
