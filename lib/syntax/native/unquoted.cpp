#include "syntax/native/unquoted.hpp"

#include "syntax/native/interpolation.hpp"
#include "syntax/native/line_shapes.hpp"
#include "text/chars.hpp"
#include "text/scan.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax::native {
namespace {

using namespace text;

bool LeavesSomethingOpen(std::string_view value) {
  int brackets = 0;
  char quote = 0;
  for (std::size_t pos = 0; pos < value.size(); ++pos) {
    const char c = value[pos];
    const bool in_word = pos > 0 && IsAlnum(value[pos - 1]);
    if (c == '\\') {
      ++pos;
    } else if (quote != 0) {
      if (c == quote) quote = 0;
    } else if (c == '"' || (IsOneOf(c, "'`") && !in_word)) {
      quote = c;
    } else if (IsOneOf(c, "([{")) {
      ++brackets;
    } else if (IsOneOf(c, ")]}") && brackets > 0) {
      --brackets;
    }
  }
  return quote != 0 || brackets > 0;
}

bool IsTypographicQuote(char32_t c) {
  return (c >= 0x2018 && c <= 0x201F) || c == 0xAB || c == 0xBB || c == 0x2039 || c == 0x203A;
}

bool IsHardToSee(char32_t c) { return c >= 0x80 && (IsUnicodeSpace(c) || IsInvisible(c)); }

class UnquotedReader {
 public:
  UnquotedReader(Builder& builder, std::size_t begin)
      : builder_(builder),
        source_(builder.Source()),
        interpolation_(builder, Escapes::kUnquoted, begin, source_.size()),
        begin_(begin),
        pos_(begin),
        end_(begin) {}

  std::size_t Read() {
    while (ReadPiece()) {
    }
    interpolation_.Finish(end_);
    if (!builder_.Broken()) WarnOfEdges();
    builder_.End(end_);
    return LineEnd(source_, pos_);
  }

 private:
  bool EndsValue(std::size_t pos) const {
    if (pos >= source_.size() || source_[pos] == '\n') return true;
    const bool is_marker = source_[pos] == '#' || source_[pos] == ';';
    return is_marker && (pos == begin_ || IsBlank(source_[pos - 1]) || source_[pos - 1] == '\n');
  }

  // Plain text, then what follows it. False at the value's end.
  bool ReadPiece() {
    const std::size_t stop = FindAny<'\n', '#', ';', '\\', '$'>(source_, pos_);
    const bool last = EndsValue(stop);
    const std::string_view plain = Slice(source_, pos_, stop);
    const std::string_view kept = last ? TrimEnd(plain, IsBlank) : plain;
    builder_.Text(kept);
    end_ = pos_ + kept.size();
    pos_ = stop;
    if (last) {
      if (IsOneOf(At(source_, stop), "#;")) WarnOfComment();
      return false;
    }
    if (source_[stop] == '\\') return ReadBackslash();
    if (source_[stop] != '$') {
      builder_.Text(source_.substr(pos_++, 1));
      return true;
    }
    pos_ = interpolation_.ReadDollar(stop);
    if (pos_ != kNpos) return true;
    // A broken value still owns its continuation lines.
    pos_ = end_ = LineEnd(source_, stop);
    if (!EndsWithLoneBackslash(Slice(source_, stop, pos_))) return false;
    --pos_;
    return true;
  }

  bool ReadBackslash() {
    const char next = At(source_, pos_ + 1);
    if (pos_ + 1 == source_.size() || next == '\n') return Continue();
    if (IsBlank(next) && IsInTrailingBlanks()) {
      builder_.Char(next);
      pos_ += 2;
    } else {
      pos_ = interpolation_.ReadEscape(pos_);
    }
    return true;
  }

  // Whether only blanks, escaped or not, stand between here and the value's end.
  bool IsInTrailingBlanks() {
    if (pos_ >= blanks_end_) {
      blanks_end_ = pos_;
      while (IsBlank(At(source_, blanks_end_)) ||
             (At(source_, blanks_end_) == '\\' && IsBlank(At(source_, blanks_end_ + 1)))) {
        ++blanks_end_;
      }
    }
    return EndsValue(blanks_end_);
  }

  bool Continue() {
    constexpr std::string_view kHint = "write \\\\ for a final backslash, or use single quotes";
    if (pos_ + 2 >= source_.size()) {
      end_ = pos_ + 1;
      return builder_.Fail(pos_, "Line continuation reached end of file", kHint);
    }
    if (LooksLikeAssignment(source_, pos_ + 2)) {
      builder_.Warn(pos_,
                    "A backslash makes the next line, which looks like an assignment, part of " +
                        builder_.KeyName(),
                    kHint);
    }
    builder_.Char('\n');
    pos_ += 2;
    return true;
  }

  void WarnOfComment() {
    const bool touches = pos_ == begin_ && !IsBlank(source_[pos_ - 1]);
    const std::string_view comment = TrimEnd(Slice(source_, pos_, LineEnd(source_, pos_)), IsBlank);
    const bool is_hash = comment.front() == '#';
    const std::size_t word = is_hash ? SkipWhile(comment, 0, [](char c) { return c == '#'; }) : 1;
    const bool is_tight = word < comment.size() && !IsSpace(comment[word]);
    const auto message = [this] {
      return "Part of " + builder_.KeyName() + " reads as a comment and was dropped";
    };
    constexpr std::string_view kHint =
        "quote the value to keep it, or put a space on each side of the marker";
    if (touches || (is_tight && !is_hash) || LeavesSomethingOpen(Slice(source_, begin_, end_))) {
      builder_.Warn(pos_, message(), kHint);
    } else if (is_tight && (pos_ > begin_ || comment.find(' ') == kNpos)) {
      builder_.WarnIfSecret(pos_, message(), kHint);
    }
  }

  void WarnOfEdges() {
    const std::string_view value = Slice(source_, begin_, end_);
    if (value.size() > 1 && value.front() == '`' && value.back() == '`') {
      return builder_.Warn(
          begin_, "The backticks around " + builder_.KeyName() + " are part of it, and run nothing",
          "write $(...) for a command, or use single quotes for text");
    }
    if (value.empty() || (IsAscii(value.front()) && IsAscii(value.back()))) return;
    const Character first = CharacterAt(value, 0);
    const Character last = LastCharacter(value);
    if (value.size() > first.size && IsTypographicQuote(first.code) &&
        IsTypographicQuote(last.code)) {
      builder_.Warn(begin_,
                    "The typographic quotes around " + builder_.KeyName() + " are part of it",
                    "use straight quotes; to keep these, put straight ones around them");
    } else if (IsHardToSee(first.code) || IsHardToSee(last.code)) {
      const bool at_start = IsHardToSee(first.code);
      builder_.Warn(at_start ? begin_ : end_ - last.size,
                    builder_.KeyName() + (at_start ? " starts" : " ends") +
                        " with the invisible character " +
                        CodePointName(at_start ? first.code : last.code),
                    "delete it, or quote the value to keep it");
    }
  }

  Builder& builder_;
  std::string_view source_;
  Interpolation interpolation_;
  std::size_t begin_;
  std::size_t pos_;
  std::size_t end_;
  std::size_t blanks_end_ = 0;
};

}  // namespace

std::size_t ReadUnquoted(Builder& builder, std::size_t value_begin) {
  return UnquotedReader(builder, value_begin).Read();
}

}  // namespace dotenv::syntax::native
