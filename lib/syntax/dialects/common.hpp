#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "syntax/builder.hpp"
#include "text/chars.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

// What several tools have in common, usually because one was modelled on another.
namespace dotenv::syntax {

inline constexpr std::string_view kAssignmentHint = "write KEY=value, or start the line with #";

inline std::size_t OffsetOf(std::string_view piece, std::string_view source) {
  return static_cast<std::size_t>(piece.data() - source.data());
}

/// An assignment whose value is literal. `written` is a view of the source.
inline void AddLiteral(Builder& builder, std::string_view key, std::string_view value,
                       std::size_t begin, std::string_view written) {
  const std::size_t value_begin = OffsetOf(written, builder.Source());
  builder.Add(StatementKind::kAssign, key, value, begin, value_begin, value_begin + written.size());
}

/// Returns false.
inline bool FailUnterminated(Builder& builder, std::size_t open) {
  return builder.Fail(open, "Unterminated quote", "add the closing quote");
}

/// Whether the same one of `quotes` starts and ends the text.
constexpr bool IsWrappedIn(std::string_view text, std::string_view quotes) {
  return text.size() >= 2 && text.front() == text.back() && text::IsOneOf(text.front(), quotes);
}

constexpr std::string_view Unwrap(std::string_view text) { return text.substr(1, text.size() - 2); }

/// The control character of C's escape `\letter`, or NUL.
constexpr char ControlCharacter(char letter) {
  const std::size_t index = std::string_view("abfnrtv").find(letter);
  return index == text::kNpos ? '\0' : "\a\b\f\n\r\t\v"[index];
}

constexpr bool IsPythonSpace(char32_t c) {
  return text::IsUnicodeSpace(c) || (c >= 0x1C && c <= 0x1F);
}

/// The white space that godotenv and Compose allow inside a line.
constexpr bool IsGoBlank(char32_t c) {
  return c == ' ' || (c >= '\t' && c <= '\r' && c != '\n') || c == 0x85 || c == 0xA0;
}

/// How both go through a file. `read` takes a statement's offset, and returns where the next one
/// may start.
template <typename Read>
void ForEachGoStatement(std::string_view source, Read read) {
  std::size_t pos = 0;
  while ((pos = text::SkipCharacters(source, pos, text::IsUnicodeSpace)) < source.size()) {
    pos = source[pos] == '#' ? text::LineEnd(source, pos) : read(pos);
  }
}

/// The end of a name for a pattern that ignores case, as Ruby's and Compose's do. To those the long
/// s (U+017F) and the Kelvin sign (U+212A) are forms of S and K.
std::size_t SkipCaselessName(std::string_view text, std::size_t pos);

/// The first quote like the one at `open` that no backslash precedes, or `npos`.
std::size_t FindUnescapedQuote(std::string_view source, std::size_t open);

/// Where a backtracking `"(\\"|[^"])*"` closes when `accepts` must hold for what follows: at the
/// first unescaped quote, else at the last escaped one before it that will do. Or `npos`.
template <typename Accepts>
std::size_t FindBacktrackedQuote(std::string_view source, std::size_t open, Accepts accepts) {
  const std::size_t unescaped = FindUnescapedQuote(source, open);
  for (std::size_t close = source.rfind(source[open], unescaped); close > open;
       close = source.rfind(source[open], close - 1)) {
    if (accepts(close + 1)) return close;
  }
  return text::kNpos;
}

/// Removes each backslash that stands before anything but `$`.
std::string UnescapeAllButDollar(std::string_view value);

/// Finds the dollar signs of an unescaped value in the source again, for positions in messages.
class DollarLocator {
 public:
  DollarLocator(std::string_view source, std::string_view written, std::string_view value)
      : source_(source.substr(0, OffsetOf(written, source) + written.size())),
        value_(value),
        fallback_(OffsetOf(written, source)),
        source_pos_(fallback_) {}

  /// `pos` is that of a dollar sign in the value, and never decreases.
  std::size_t Locate(std::size_t pos);

  /// For Compose, which turns `\$` into `$$`.
  bool escapes_double = false;

 private:
  std::string_view source_;
  std::string_view value_;
  std::size_t fallback_;
  std::size_t source_pos_;
  std::size_t value_pos_ = 0;
};

}  // namespace dotenv::syntax
