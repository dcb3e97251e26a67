// The POSIX-compliant dotenv syntax: assignments as a shell reads them, less all that runs
// something or depends on the shell's state.

#include "syntax/dialects/common.hpp"
#include "syntax/operator.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

bool IsSeparator(char c) { return IsBlank(c) || c == '\n'; }

// Each `Read…` returns false after an error. `quoted` is true anywhere inside double quotes.
class PosixParser {
 public:
  explicit PosixParser(Builder& builder) : builder_(builder), source_(builder.Source()) {}

  void Parse() {
    while ((pos_ = SkipWhile(source_, pos_, IsSeparator)) < source_.size()) {
      if (source_[pos_] == '#' || !ReadAssignment()) pos_ = LineEnd(source_, pos_);
    }
  }

 private:
  bool AtEnd() const { return pos_ >= source_.size(); }

  bool ReadAssignment() {
    const std::size_t begin = pos_;
    pos_ = SkipWhile(source_, begin, IsNameChar);
    const std::string_view key = Slice(source_, begin, pos_);
    if (!IsName(key) || At(source_, pos_) != '=') {
      return builder_.Fail(
          begin, "Expected NAME=value",
          "put no space around the =, quote a value with spaces, and use no export");
    }
    builder_.Begin(key, begin, ++pos_);
    bool ok = true;
    while (ok && !AtEnd() && !IsSeparator(source_[pos_])) {
      ok = IsOneOf(source_[pos_], "|&;<>()")
               ? builder_.Fail(pos_, "A character that is special to the shell is not quoted",
                               "put the value in single quotes")
               : ReadPiece(false);
    }
    builder_.End(pos_);
    return ok;
  }

  bool ReadPiece(bool quoted) {
    const char c = source_[pos_];
    if (c == '"') return ReadUntil('"', pos_++, true);
    if (c == '$') return ReadDollar(quoted);
    if (c == '`') return RefuseCommand();
    if (c == '\'' && !quoted) {
      const std::size_t close = source_.find('\'', pos_ + 1);
      if (close == kNpos) return FailUnterminated(builder_, pos_);
      builder_.Text(Slice(source_, pos_ + 1, close));
      pos_ = close + 1;
    } else if (c == '\\' && At(source_, pos_ + 1) == '\n') {
      pos_ += 2;
    } else if (c == '\\' && pos_ + 1 < source_.size()) {
      const bool escapes = !quoted || IsOneOf(source_[pos_ + 1], "\"$`\\");
      builder_.Text(escapes ? source_.substr(pos_ + 1, 1) : source_.substr(pos_, 2));
      pos_ += 2;
    } else {
      builder_.Text(source_.substr(pos_++, 1));
    }
    return true;
  }

  bool ReadUntil(char closer, std::size_t open, bool quoted) {
    while (!AtEnd() && source_[pos_] != closer) {
      if (!ReadPiece(quoted)) return false;
    }
    if (AtEnd()) {
      return closer == '"' ? FailUnterminated(builder_, open)
                           : builder_.Fail(open, "Missing closing brace", "add the }");
    }
    ++pos_;
    return true;
  }

  bool RefuseCommand() {
    return builder_.Fail(pos_, "Command substitution and arithmetic are not supported",
                         "put the value in single quotes");
  }

  bool ReadDollar(bool quoted) {
    const std::size_t dollar = pos_;
    const char next = At(source_, dollar + 1);
    if (next == '(') return RefuseCommand();
    if (IsDigit(next) || IsOneOf(next, "@*#?$!-")) {
      return builder_.Fail(dollar, "Special and positional parameters are not supported",
                           "write \\$ for a dollar sign");
    }
    if (next == '{') return ReadBraced(quoted);
    pos_ = SkipWhile(source_, dollar + 1, IsNameChar);
    if (pos_ == dollar + 1) {
      builder_.Text(source_.substr(dollar, 1));
    } else {
      builder_.Reference(Slice(source_, dollar + 1, pos_), dollar);
    }
    return true;
  }

  bool ReadBraced(bool quoted) {
    const std::size_t dollar = pos_;
    const std::size_t name_end = SkipWhile(source_, dollar + 2, IsNameChar);
    const std::string_view name = Slice(source_, dollar + 2, name_end);
    if (IsName(name) && At(source_, name_end) == '}') {
      builder_.Reference(name, dollar);
      pos_ = name_end + 1;
      return true;
    }
    const auto [op, colon, word_begin] = ReadOperator(source_, name_end);
    if (!IsName(name) || op == Operator::kNone) {
      return builder_.Fail(dollar, "Unsupported expansion",
                           "write ${NAME}, or ${NAME:-word} with one of :- - := = :+ + :? ?");
    }
    if (!builder_.Enter(dollar)) return false;
    pos_ = word_begin;
    const std::size_t word = builder_.BeginWord(name, op, colon, dollar);
    if (!ReadUntil('}', dollar, quoted)) return false;
    builder_.EndWord(word);
    builder_.Leave();
    return true;
  }

  Builder& builder_;
  std::string_view source_;
  std::size_t pos_ = 0;
};

}  // namespace

void ParsePosix(Builder& builder) { PosixParser(builder).Parse(); }

}  // namespace dotenv::syntax
