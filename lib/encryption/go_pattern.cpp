#include "encryption/go_pattern.hpp"

#include <algorithm>
#include <regex>
#include <string>
#include <utility>
#include <vector>

#include "encryption/codes.hpp"
#include "host/stack.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::encryption {
namespace {

using text::At;
using text::Concat;
using text::HasAt;
using text::Slice;

// They bound the stack and the time that matching takes.
constexpr std::size_t kMostStates = 4096;
constexpr std::size_t kMostSteps = std::size_t{1} << 26;
constexpr std::size_t kMostRepeats = 1000;  // Go's limit
constexpr std::size_t kStatesAround = 8;    // of the search for the pattern

// `std::regex` recurses for each of these. They are about twice what an optimised build takes.
constexpr std::size_t kStackForState = 256;
constexpr std::size_t kStackForGroup = 1024;

// The other standard libraries throw when backtracking gets out of hand.
#ifdef __GLIBCXX__
constexpr auto kBounded = std::regex_constants::__polynomial;
#else
constexpr auto kBounded = std::regex::ECMAScript;
#endif

std::regex Compile(const std::string& pattern, bool ignores_case = false) {
  std::regex regex;
  regex.imbue(std::locale::classic());
  const auto syntax = std::regex::ECMAScript | std::regex::nosubs | kBounded;
  return regex.assign(pattern, ignores_case ? syntax | std::regex::icase : syntax);
}

std::string Escaped(char c) { return "\\x" + ToHex({&c, 1}); }

// Rewrites a pattern for `std::regex`, which has no inline flags and knows bytes, not characters.
// It throws `std::regex_error` for what it cannot express.
class Translator {
 public:
  explicit Translator(std::string_view pattern) : pattern_(pattern) {
    while (pos_ < pattern_.size()) {
      ReadOne();
      Accept(states <= kMostStates);
    }
    Accept(groups_.empty());
    Accept(!host::StackGuard().IsLow(states * kStackForState + deepest_ * kStackForGroup));
  }

  std::string result;
  std::size_t states =
      0;  ///< about as many as the pattern has parts, once its repeats are written out

 private:
  struct Group {
    bool ignores_case;
    std::size_t states_before;
  };

  static void Accept(bool is_supported) {
    if (!is_supported) throw std::regex_error(std::regex_constants::error_complexity);
  }

  void Add(std::string_view part, std::size_t size = 1) {
    result += part;
    states += last_size_ = size;
  }

  void ReadOne() {
    const char c = pattern_[pos_++];
    if (c == '\\') return ReadEscape();
    if (c == '[') return ReadClass();
    if (c == '(') return OpenGroup();
    if (c == ')') return CloseGroup();
    if (c == '.') return AddSet("[^\\n]");
    if (c == '{' && ReadRepeat()) return EndRepeat();
    text::IsOneOf(c, "^$|*+?") ? Add({&c, 1}) : ReadLiteral(pos_ - 1);
    if (text::IsOneOf(c, "*+?")) EndRepeat();
  }

  // A lazy repeat finds the same names. To Go, a repeat of a repeat is invalid.
  void EndRepeat() {
    if (At(pattern_, pos_) == '?') ++pos_;
    RefuseRepeat();
  }

  void RefuseRepeat() const {
    const char next = At(pattern_, pos_);
    Accept(!text::IsOneOf(next, "*+?") && (next != '{' || !text::IsDigit(At(pattern_, pos_ + 1))));
  }

  void ReadLiteral(std::size_t begin) {
    const char c = pattern_[begin];
    pos_ = text::SkipWhile(pattern_, begin + 1, text::IsContinuationByte);
    if (pos_ > begin + 1 || !text::IsAscii(c)) {
      Accept(!ignores_case_);
      return Add(Concat({"(?:", Slice(pattern_, begin, pos_), ")"}), 4);
    }
    const bool has_twin = ignores_case_ && text::IsAlpha(c);
    Add(has_twin ? std::string{'[', c, static_cast<char>(c ^ 0x20), ']'} : Escaped(c));
  }

  void ReadEscape() {
    const char c = At(pattern_, pos_++);
    if (c == 'Q') {
      const std::size_t end = std::min(pattern_.find("\\E", pos_), pattern_.size());
      while (pos_ < end) ReadLiteral(pos_);
      pos_ = end + 2;
    } else if (text::IsOneOf(c, "AzbB")) {
      Add(c == 'A' ? "^" : c == 'z' ? "$" : pattern_.substr(pos_ - 2, 2));
    } else {
      AddSet(EscapeInSet(c));
    }
  }

  // `c` followed a backslash.
  std::string EscapeInSet(char c) {
    Accept(c != '\0' && text::IsAscii(c));
    if (!text::IsAlnum(c)) return Escaped(c);
    Accept(text::IsOneOf(c, "dDsSwWfnrtv") ||
           (c == 'x' && text::IsOneOf(At(pattern_, pos_), "01234567")));
    const std::size_t begin = std::exchange(pos_, pos_ + (c == 'x' ? 2 : 0)) - 2;
    return std::string(Slice(pattern_, begin, pos_));
  }

  void ReadClass() {
    std::string set = "[";
    if (At(pattern_, pos_) == '^') set += pattern_[pos_++];
    // A bracket that comes first is a member.
    for (const std::size_t first = pos_; pos_ == first || At(pattern_, pos_) != ']';) {
      Accept(pos_ < pattern_.size() && text::IsAscii(pattern_[pos_]));
      const char c = pattern_[pos_++];
      if (c == '[' && At(pattern_, pos_) == ':') {
        const std::size_t end = text::FindOrEnd(pattern_, ']', pos_) + 1;
        set += Slice(pattern_, std::exchange(pos_, end) - 1, end);
      } else {
        set += c == '\\' ? EscapeInSet(At(pattern_, pos_++)) : c == '-' ? "-" : Escaped(c);
      }
    }
    ++pos_;
    AddSet(set + "]");
  }

  // For what matches one character. Its members are listed, so that it needs no flag.
  void AddSet(const std::string& written) {
    const std::regex set = Compile(written, ignores_case_);
    const auto has = [&set](int code) {
      return std::regex_match(std::string(1, static_cast<char>(code)), set);
    };
    std::string members;
    for (int code = 0; code < 0x80; ++code) {
      if (has(code)) members += Escaped(static_cast<char>(code));
    }
    if (!has(0xC3)) return Add(Concat({"[", members, "]"}));
    Add(Concat({"(?:[", members, "]|[\xC0-\xFF][\x80-\xBF]*)"}), 2);
  }

  // Of the flags, only `i` matters: a name has no line break, and any match will do.
  void OpenGroup() {
    const Group outer{ignores_case_, states};
    if (HasAt(pattern_, pos_, "?P<") || HasAt(pattern_, pos_, "?<")) {
      pos_ = text::SkipWhile(pattern_, pattern_.find('<', pos_) + 1, text::IsNameChar);
      Accept(At(pattern_, pos_++) == '>');
    } else if (At(pattern_, pos_) == '?') {
      for (bool turns_on = true; text::IsOneOf(At(pattern_, ++pos_), "imsU-");) {
        turns_on = turns_on && pattern_[pos_] != '-';
        if (pattern_[pos_] == 'i') ignores_case_ = turns_on;
      }
      const char end = At(pattern_, pos_++);
      if (end == ')') return RefuseRepeat();
      Accept(end == ':');
    }
    groups_.push_back(outer);
    deepest_ = std::max(deepest_, groups_.size());
    Add("(?:", 2);
  }

  void CloseGroup() {
    Accept(!groups_.empty());
    result += ')';
    ignores_case_ = groups_.back().ignores_case;
    last_size_ = states - groups_.back().states_before;
    groups_.pop_back();
  }

  // False if the brace starts no `{n}`, `{n,}` or `{n,m}`, and so is text.
  bool ReadRepeat() {
    const std::size_t comma = text::SkipWhile(pattern_, pos_, text::IsDigit);
    const std::size_t end =
        At(pattern_, comma) == ',' ? text::SkipWhile(pattern_, comma + 1, text::IsDigit) : comma;
    if (comma == pos_ || At(pattern_, end) != '}') return false;
    std::size_t most = 0;
    text::ForEachPiece(Slice(pattern_, pos_, end), ',', [&most](std::string_view count) {
      Accept(count.size() <= 4);
      most = std::max(most, text::ParseInteger<std::size_t>(count).value_or(0));
    });
    Accept(most <= kMostRepeats);
    states -= last_size_;
    Add(Slice(pattern_, std::exchange(pos_, end + 1) - 1, end + 1), last_size_ * (most + 1));
    return true;
  }

  std::string_view pattern_;
  std::size_t pos_ = 0;
  std::vector<Group> groups_;
  std::size_t deepest_ = 0;
  bool ignores_case_ = false;
  std::size_t last_size_ = 0;  // the states of what a repeat would apply to
};

}  // namespace

Matcher CompileGoPattern(std::string_view pattern) {
  std::regex regex;
  std::size_t states = 0;
  try {
    const Translator translated(pattern);
    states = translated.states;
    // A search would start again at each byte, which takes quadratic time.
    regex = Compile(Concat({"[\\s\\S]*(?:", translated.result, ")[\\s\\S]*"}));
  } catch (const std::regex_error&) {
    return {};
  }
  return [regex = std::move(regex), states,
          steps_left = kMostSteps](std::string_view text) mutable -> std::optional<bool> {
    if (text.size() > steps_left / (states + kStatesAround)) return std::nullopt;
    steps_left -= text.size() * (states + kStatesAround);
    try {
      return std::regex_match(text.begin(), text.end(), regex);
    } catch (const std::regex_error&) {
      return std::nullopt;
    }
  };
}

}  // namespace dotenv::encryption
