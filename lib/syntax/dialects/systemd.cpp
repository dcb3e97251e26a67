// systemd's `EnvironmentFile=`. Quotes count only at the start of a value or right after other
// quotes, nothing is expanded, and an assignment to a name that is not valid is dropped.

#include "syntax/dialects/common.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

bool IsNewline(char c) { return c == '\n' || c == '\r'; }
bool IsWhitespace(char c) { return IsBlank(c) || IsNewline(c); }

// systemd counts the noncharacters as invalid UTF-8.
bool IsAcceptable(char32_t c) {
  return c == kInvalidCharacter || ((c & 0xFFFE) != 0xFFFE && (c < 0xFDD0 || c > 0xFDEF));
}

class SystemdParser {
 public:
  explicit SystemdParser(Builder& builder) : builder_(builder), source_(builder.Source()) {}

  void Parse() {
    while ((pos_ = SkipWhile(source_, pos_, IsWhitespace)) < source_.size()) {
      if (IsOneOf(source_[pos_], "#;")) {
        pos_ = FindAny<'\n', '\r'>(source_, pos_);
      } else {
        ReadStatement(pos_);
      }
    }
  }

 private:
  bool AtLineEnd() const { return pos_ >= source_.size() || IsNewline(source_[pos_]); }

  void ReadStatement(std::size_t begin) {
    pos_ = FindAny<'=', '\n', '\r'>(source_, begin + 1);
    if (AtLineEnd()) return builder_.WarnSkipped(begin);
    const std::string_view key = TrimEnd(Slice(source_, begin, pos_), IsBlank);
    pos_ = SkipWhile(source_, pos_ + 1, IsBlank);
    builder_.Begin(key, begin, pos_);
    std::size_t end = pos_;
    while (IsOneOf(At(source_, pos_), "'\"")) {
      ReadQuoted();
      end = pos_;
      pos_ = SkipWhile(source_, pos_, IsBlank);
    }
    if (!AtLineEnd()) end = ReadUnquoted();

    if (SkipCharacters(source_.substr(0, end), begin, IsAcceptable) < end) {
      builder_.Fail(begin, "systemd refuses a Unicode noncharacter", "remove it");
    }
    if (IsName(key)) return builder_.End(end);
    builder_.Cancel();
    builder_.WarnSkipped(begin);
  }

  // A quote that is never closed takes the rest of the file.
  void ReadQuoted() {
    const char quote = source_[pos_++];
    for (; pos_ < source_.size() && source_[pos_] != quote; ++pos_) {
      if (quote == '"' && source_[pos_] == '\\') {
        const char next = At(source_, pos_ + 1);
        if (pos_ + 1 == source_.size()) continue;
        if (IsOneOf(next, "\"\\`$\n")) ++pos_;
        if (next == '\n') continue;
      }
      builder_.Text(source_.substr(pos_, 1));
    }
    pos_ = std::min(pos_ + 1, source_.size());
  }

  // Returns the value's end.
  std::size_t ReadUnquoted() {
    while (true) {
      const std::size_t start = pos_;
      pos_ = FindAny<'\\', '\n', '\r'>(source_, start);
      const std::string_view plain = Slice(source_, start, pos_);
      if (AtLineEnd()) {
        builder_.Text(TrimEnd(plain, IsBlank));
        return start + TrimEnd(plain, IsBlank).size();
      }
      builder_.Text(plain);
      ++pos_;
      if (!AtLineEnd()) builder_.Text(source_.substr(pos_, 1));
      pos_ = std::min(pos_ + 1, source_.size());
    }
  }

  Builder& builder_;
  std::string_view source_;
  std::size_t pos_ = 0;
};

}  // namespace

void ParseSystemd(Builder& builder) { SystemdParser(builder).Parse(); }

}  // namespace dotenv::syntax
