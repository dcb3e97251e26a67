#include "encryption/go_pattern.hpp"

#include <regex>
#include <string>

#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::encryption {
namespace {

using text::At;
using text::HasAt;

// They bound the stack and the time that matching takes.
constexpr std::size_t kMostStates = 2048;
constexpr std::size_t kMostSteps = std::size_t{1} << 25;

// The other standard libraries throw when backtracking gets out of hand.
#ifdef __GLIBCXX__
constexpr auto kBounded = std::regex_constants::__polynomial;
#else
constexpr auto kBounded = std::regex::ECMAScript;
#endif

// The pattern's size, as if each `{n,m}` repeated all of it.
std::size_t CountStates(std::string_view pattern) {
  std::size_t states = pattern.size();
  for (std::size_t pos = pattern.find('{'); pos != text::kNpos && states <= kMostStates;
       pos = pattern.find('{', pos + 1)) {
    const std::size_t end =
        text::SkipWhile(pattern, pos + 1, [](char c) { return text::IsDigit(c) || c == ','; });
    std::size_t most = 0;
    text::ForEachPiece(text::Slice(pattern, pos + 1, end), ',', [&most](std::string_view count) {
      most = std::max(most, count.size() > 4 ? kMostStates
                                             : text::ParseInteger<std::size_t>(count).value_or(0));
    });
    states *= most + 1;
  }
  return states;
}

std::optional<std::string> ToEcmaScript(std::string_view pattern) {
  std::string translated;
  for (std::size_t pos = 0; pos < pattern.size(); ++pos) {
    const char next = At(pattern, pos + 1);
    if (pattern[pos] == '\\') {
      if (next == '\0' || (text::IsAlnum(next) && !text::IsOneOf(next, "AzbBdDsSwWfnrtvx")))
        return std::nullopt;
      translated += next == 'A' ? "^" : next == 'z' ? "$" : pattern.substr(pos, 2);
      ++pos;
      continue;
    }
    const bool has_flags = HasAt(pattern, pos, "(?") && At(pattern, pos + 2) != ':';
    // Go takes a `]` that comes first as a member of the class.
    if (has_flags || HasAt(pattern, pos, "[]") || HasAt(pattern, pos, "[^]")) return std::nullopt;
    translated += pattern[pos];
  }
  return translated;
}

}  // namespace

Matcher CompileGoPattern(std::string_view pattern) {
  const std::size_t flag = pattern.starts_with('^') ? 1 : 0;
  const bool ignores_case = HasAt(pattern, flag, "(?i)");
  const auto translated = ToEcmaScript(
      ignores_case ? text::Concat({pattern.substr(0, flag), pattern.substr(flag + 4)}) : pattern);
  const std::size_t states = CountStates(pattern);
  if (!translated || states > kMostStates) return {};

  std::regex regex;
  regex.imbue(std::locale::classic());
  auto syntax = std::regex::ECMAScript | std::regex::nosubs | kBounded;
  if (ignores_case) syntax |= std::regex::icase;
  try {
    // Alone first, so that it cannot close the group around it. A search would start again at each
    // byte, which takes quadratic time.
    regex.assign(*translated, syntax);
    regex.assign(text::Concat({"[\\s\\S]*(?:", *translated, ")[\\s\\S]*"}), syntax);
  } catch (const std::regex_error&) {
    return {};
  }
  return [regex = std::move(regex), states,
          steps_left = kMostSteps](std::string_view text) mutable -> std::optional<bool> {
    if (text.size() > steps_left / (states + 1)) return std::nullopt;
    steps_left -= text.size() * (states + 1);
    try {
      return std::regex_match(text.begin(), text.end(), regex);
    } catch (const std::regex_error&) {
      return std::nullopt;
    }
  };
}

}  // namespace dotenv::encryption
