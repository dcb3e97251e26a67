// The npm package dotenv. It finds assignments with one regular expression, whose white space may
// cross lines, and reads a value as unquoted when no closing quote ends a line.

#include <array>

#include "syntax/dialects/common.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

constexpr std::string_view kQuotes = "'\"`";

bool IsJsSpace(char32_t c) { return (IsUnicodeSpace(c) && c != 0x85) || c == 0xFEFF; }
bool IsInsideJsLine(char32_t c) { return c != '\n' && c != 0x2028 && c != 0x2029; }
bool IsJsBlank(char32_t c) { return IsJsSpace(c) && IsInsideJsLine(c); }

std::size_t EndOfLine(std::string_view text, std::size_t pos) {
  return SkipCharacters(text, pos, IsInsideJsLine);
}

std::size_t NextLine(std::string_view text, std::size_t pos) {
  const std::size_t end = EndOfLine(text, pos);
  return end < text.size() ? end + CharacterAt(text, end).size : end;
}

// Removes a quote that starts a line together with the last one like it that ends a line. An
// unquoted value has several lines only if it holds U+2028 or U+2029.
std::string RemoveQuotes(std::string_view value) {
  std::array<std::size_t, kQuotes.size()> last_closing{};
  for (std::size_t pos = 0; pos < value.size(); pos = NextLine(value, pos)) {
    const std::size_t end = EndOfLine(value, pos);
    const std::size_t kind = end > pos ? kQuotes.find(value[end - 1]) : kNpos;
    if (kind != kNpos) last_closing[kind] = end - 1;
  }
  std::string bare;
  for (std::size_t pos = 0; pos < value.size();) {
    const std::size_t kind = kQuotes.find(value[pos]);
    if (kind != kNpos && last_closing[kind] > pos) {
      bare += Slice(value, pos + 1, last_closing[kind]);
      pos = last_closing[kind] + 1;
    }
    const std::size_t next = NextLine(value, pos);
    bare += Slice(value, pos, next);
    pos = next;
  }
  return bare;
}

class JavascriptParser {
 public:
  explicit JavascriptParser(Builder& builder) : builder_(builder), source_(builder.Source()) {}

  void Parse() {
    for (std::size_t pos = SkipSpace(0); pos < source_.size();) {
      std::size_t end = kNpos;
      if (HasAt(source_, pos, "export") && SkipSpace(pos + 6) > pos + 6) {
        end = ReadAssignment(pos, SkipSpace(pos + 6));
      }
      if (end == kNpos) end = ReadAssignment(pos, pos);
      if (end == kNpos && source_[pos] != '#') builder_.WarnSkipped(pos);
      pos = SkipSpace(EndOfLine(source_, end == kNpos ? pos : end));
    }
  }

 private:
  std::size_t SkipSpace(std::size_t pos) const { return SkipCharacters(source_, pos, IsJsSpace); }

  // Returns the value's end, or `npos` when this is no assignment.
  std::size_t ReadAssignment(std::size_t begin, std::size_t key_begin) {
    const std::size_t key_end = SkipKeyChars(source_, key_begin);
    if (key_end == key_begin) return kNpos;
    std::size_t pos = SkipSpace(key_end);
    if (At(source_, pos) == '=') {
      ++pos;
    } else if (At(source_, key_end) == ':' && SkipSpace(key_end + 1) > key_end + 1) {
      pos = key_end + 1 + CharacterAt(source_, key_end + 1).size;
    } else {
      return kNpos;
    }

    const std::size_t end = FindValueEnd(pos);
    const std::string_view written = TrimCharacters(Slice(source_, pos, end), IsJsSpace);
    std::string value = RemoveQuotes(written);
    if (written.starts_with('"')) value = ReplaceAll(ReplaceAll(value, "\\n", "\n"), "\\r", "\r");
    const std::string_view key = Slice(source_, key_begin, key_end);
    // Assigning a string to this property of a JavaScript object does nothing.
    if (key == "__proto__") {
      builder_.WarnSkipped(begin);
    } else {
      AddLiteral(builder_, key, value, begin, written);
    }
    return end;
  }

  std::size_t FindValueEnd(std::size_t pos) const {
    if (const std::size_t open = SkipSpace(pos); IsOneOf(At(source_, open), kQuotes)) {
      const std::size_t close = FindBacktrackedQuote(source_, open, [this](std::size_t after) {
        after = SkipCharacters(source_, after, IsJsBlank);
        return after == source_.size() || source_[after] == '#' ||
               !IsInsideJsLine(CharacterAt(source_, after).code);
      });
      if (close != kNpos) return close + 1;
    }
    return FindAny<'#', '\n'>(source_, pos);
  }

  Builder& builder_;
  std::string_view source_;
};

}  // namespace

void ParseJavascript(Builder& builder) { JavascriptParser(builder).Parse(); }

}  // namespace dotenv::syntax
