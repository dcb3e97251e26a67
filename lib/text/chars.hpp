#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>

// ASCII classes and small string helpers. None depends on the locale.
namespace dotenv::text {

inline constexpr std::size_t kNpos = std::string_view::npos;

constexpr bool IsDigit(char c) { return c >= '0' && c <= '9'; }
constexpr bool IsUpper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool IsLower(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool IsAlpha(char c) { return IsUpper(c) || IsLower(c); }
constexpr bool IsAlnum(char c) { return IsAlpha(c) || IsDigit(c); }
constexpr bool IsNameStart(char c) { return IsAlpha(c) || c == '_'; }
constexpr bool IsNameChar(char c) { return IsAlnum(c) || c == '_'; }
constexpr bool IsDottedNameChar(char c) { return IsNameChar(c) || c == '.'; }
constexpr bool IsKeyChar(char c) { return IsDottedNameChar(c) || c == '-'; }
constexpr bool IsBlank(char c) { return c == ' ' || c == '\t'; }
constexpr bool IsSpace(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool IsAscii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool IsOneOf(char c, std::string_view set) { return set.find(c) != kNpos; }
constexpr bool IsUnreservedInUrl(char c) { return IsKeyChar(c) || c == '~'; }
constexpr bool IsBase64Digit(char c) { return IsAlnum(c) || c == '+' || c == '/'; }
constexpr char ToUpper(char c) { return IsLower(c) ? static_cast<char>(c - 'a' + 'A') : c; }

/// NUL past the end, so that a parser can look ahead freely.
constexpr char At(std::string_view text, std::size_t pos) {
  return pos < text.size() ? text[pos] : '\0';
}

constexpr std::string_view Slice(std::string_view text, std::size_t begin, std::size_t end) {
  return text.substr(begin, end - begin);
}

/// Whether `part` points into `whole`.
inline bool IsViewOf(std::string_view whole, std::string_view part) {
  return std::less_equal<>()(whole.data(), part.data()) &&
         std::less_equal<>()(part.data() + part.size(), whole.data() + whole.size());
}

constexpr bool HasAt(std::string_view text, std::size_t pos, std::string_view word) {
  return pos <= text.size() && text.substr(pos).starts_with(word);
}

template <typename Predicate>
constexpr std::size_t SkipWhile(std::string_view text, std::size_t pos, Predicate matches) {
  while (pos < text.size() && matches(text[pos])) ++pos;
  return pos;
}

/// Like `find`, but the text's size stands for "not found".
constexpr std::size_t FindOrEnd(std::string_view text, char c, std::size_t pos) {
  return std::min(text.find(c, pos), text.size());
}

constexpr std::size_t LineEnd(std::string_view text, std::size_t pos) {
  return FindOrEnd(text, '\n', pos);
}

template <typename Predicate>
constexpr std::string_view TrimEnd(std::string_view text, Predicate matches) {
  while (!text.empty() && matches(text.back())) text.remove_suffix(1);
  return text;
}

template <typename Predicate>
constexpr std::string_view Trim(std::string_view text, Predicate matches) {
  return TrimEnd(text.substr(SkipWhile(text, 0, matches)), matches);
}

/// Empty text counts too.
constexpr bool IsAllSpace(std::string_view text) {
  return SkipWhile(text, 0, IsSpace) == text.size();
}

/// What `TrimEnd` takes off.
template <typename Predicate>
constexpr std::string_view TrailingRun(std::string_view text, Predicate matches) {
  return text.substr(TrimEnd(text, matches).size());
}

constexpr bool EndsWithLoneBackslash(std::string_view text) {
  return TrailingRun(text, [](char c) { return c == '\\'; }).size() % 2 == 1;
}

constexpr std::string_view WithoutFinalNewline(std::string_view text) {
  text.remove_suffix(text.ends_with("\r\n") ? 2 : text.ends_with('\n') ? 1 : 0);
  return text;
}

/// A name that a shell accepts.
constexpr bool IsName(std::string_view text) {
  return IsNameStart(At(text, 0)) && SkipWhile(text, 0, IsNameChar) == text.size();
}

constexpr bool EqualsIgnoringCase(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return ToUpper(x) == ToUpper(y); });
}

constexpr bool Equals(std::string_view a, std::string_view b, bool ignore_case) {
  return ignore_case ? EqualsIgnoringCase(a, b) : a == b;
}

constexpr bool StartsWith(std::string_view text, std::string_view prefix, bool ignore_case) {
  return Equals(text.substr(0, prefix.size()), prefix, ignore_case);
}

constexpr bool EndsWith(std::string_view text, std::string_view suffix, bool ignore_case) {
  return text.size() >= suffix.size() &&
         Equals(text.substr(text.size() - suffix.size()), suffix, ignore_case);
}

inline std::string ToUpper(std::string_view text) {
  std::string upper(text);
  for (char& c : upper) c = ToUpper(c);
  return upper;
}

inline std::string Concat(std::initializer_list<std::string_view> parts) {
  std::size_t size = 0;
  for (const std::string_view part : parts) size += part.size();
  std::string joined;
  joined.reserve(size);
  for (const std::string_view part : parts) joined += part;
  return joined;
}

template <typename Parts>
std::string Join(const Parts& parts, std::string_view separator) {
  std::string joined;
  std::string_view before;
  for (const auto& part : parts) {
    joined.append(before).append(part);
    before = separator;
  }
  return joined;
}

inline std::string ReplaceAll(std::string_view text, std::string_view from, std::string_view to) {
  std::string replaced;
  std::size_t pos = 0;
  for (std::size_t hit = text.find(from); hit != kNpos; hit = text.find(from, pos)) {
    replaced.append(Slice(text, pos, hit)).append(to);
    pos = hit + from.size();
  }
  return replaced.append(text.substr(pos));
}

/// Calls `visit` with each piece between separators, empty ones too.
template <typename Visit>
void ForEachPiece(std::string_view text, char separator, Visit visit) {
  for (std::size_t pos = 0; pos <= text.size();) {
    const std::size_t end = FindOrEnd(text, separator, pos);
    visit(Slice(text, pos, end));
    pos = end + 1;
  }
}

}  // namespace dotenv::text
