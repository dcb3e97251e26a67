// punktum's own dialect. A value is a row of quoted and unquoted parts, references see the file
// alone, and a bare name is taken from the environment. In lenient mode a faulty part stays as
// text.

#include <optional>

#include "syntax/dialects/common.hpp"
#include "syntax/operator.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

bool IsPunktumBlank(char c) { return IsBlank(c) || c == '\f' || c == '\r'; }

// Each `Read…` returns false after an error that ends the statement.
class PunktumParser {
 public:
  explicit PunktumParser(Builder& builder) : builder_(builder), source_(builder.Source()) {}

  void Parse() {
    for (; pos_ < source_.size(); pos_ = LineEnd(source_, pos_) + 1) {
      pos_ = SkipBlanks(pos_);
      if (!EndsLine(pos_)) ReadStatement(pos_);
    }
  }

 private:
  std::size_t SkipBlanks(std::size_t pos) const { return SkipWhile(source_, pos, IsPunktumBlank); }
  bool EndsLine(std::size_t pos) const {
    return pos >= source_.size() || IsOneOf(source_[pos], "#\n");
  }

  std::string_view ReadName() {
    const std::size_t start = pos_;
    pos_ = SkipWhile(source_, start, IsNameChar);
    return Slice(source_, start, pos_);
  }

  void ReadStatement(std::size_t begin) {
    std::string_view key = ReadName();
    if (key == "export" && IsNameChar(At(source_, SkipBlanks(pos_)))) {
      pos_ = SkipBlanks(pos_);
      key = ReadName();
    }
    const std::size_t next = SkipBlanks(pos_);
    if (!key.empty() && EndsLine(next)) {
      return builder_.Add(StatementKind::kImport, key, "", begin, pos_, pos_);
    }
    if (key.empty() || source_[next] != '=') {
      builder_.Fail(next, "Expected a name of letters, digits and _, and then =", kAssignmentHint);
      return;
    }
    pos_ = SkipBlanks(next + 1);
    builder_.Begin(key, begin, pos_);
    while (!EndsLine(SkipBlanks(pos_))) {
      builder_.Text(Slice(source_, pos_, SkipBlanks(pos_)));
      pos_ = SkipBlanks(pos_);
      if (!ReadPiece()) break;
    }
    builder_.End(pos_);
  }

  bool ReadPiece() {
    const char c = source_[pos_];
    if (c == '"' || c == '\'') return ReadQuoted();
    if (c == '$') return ReadDollar();
    builder_.Text(source_.substr(pos_++, 1));
    return true;
  }

  bool ReadQuoted() {
    const std::size_t open = pos_++;
    const char quote = source_[open];
    while (pos_ < source_.size() && source_[pos_] != quote) {
      if (quote == '"' && source_[pos_] == '\\') {
        ReadEscape();
      } else if (quote == '"' && source_[pos_] == '$') {
        if (!ReadDollar()) return false;
      } else {
        builder_.Text(source_.substr(pos_++, 1));
      }
    }
    if (pos_ == source_.size()) {
      return builder_.Forgive(open, "Unterminated quote", "add the closing quote");
    }
    ++pos_;
    return true;
  }

  std::optional<char32_t> HexAt(std::size_t pos, std::size_t digits) const {
    if (pos + digits > source_.size()) return std::nullopt;
    return ParseInteger<std::uint32_t>(source_.substr(pos, digits), 16);
  }

  bool ReadUnicodeEscape(bool is_long) {
    std::size_t end = pos_ + (is_long ? 8 : 6);
    char32_t code = HexAt(pos_ + 2, is_long ? 6 : 4).value_or(kInvalidCharacter);
    if (!is_long && IsHighSurrogate(code) && HasAt(source_, end, "\\u")) {
      const char32_t low = HexAt(end + 2, 4).value_or(0);
      if (IsLowSurrogate(low)) code = JoinSurrogates(code, low);
      end += 6;
    }
    if (!IsScalarValue(code)) return false;
    std::string encoded;
    AppendUtf8(encoded, code);
    builder_.Text(encoded);
    pos_ = end;
    return true;
  }

  void ReadEscape() {
    const char next = At(source_, pos_ + 1);
    if (IsOneOf(next, "\\\"'$rntfb\n")) {
      if (next != '\n') builder_.Char(IsAlpha(next) ? ControlCharacter(next) : next);
      pos_ += 2;
    } else if (!IsOneOf(next, "uU") || !ReadUnicodeEscape(next == 'U')) {
      builder_.Forgive(pos_, "Invalid escape", "double the backslash, or use single quotes");
      builder_.Text(source_.substr(pos_++, 1));
    }
  }

  bool ReadDollar() {
    const std::size_t dollar = pos_++;
    const bool braced = At(source_, pos_) == '{';
    if (braced) ++pos_;
    const std::string_view name = ReadName();
    if (name.empty()) {
      builder_.Forgive(dollar, "A dollar sign starts no reference", "use single quotes");
      // The character after a bare "${" is text too, and if it is the newline, the value ends.
      const bool takes_next = braced && !builder_.Broken() && pos_ < source_.size();
      builder_.Text(Slice(source_, dollar, takes_next ? pos_ + 1 : pos_));
      if (takes_next && source_[pos_] == '\n') return false;
      if (takes_next) ++pos_;
      return true;
    }
    const std::size_t name_end = pos_;
    const auto [op, colon, word_begin] = ReadOperator(source_, pos_);
    if (!braced || op == Operator::kNone || op == Operator::kAssign) {
      builder_.Reference(name, dollar);
    } else {
      if (!builder_.Enter(dollar)) return false;
      const std::size_t word = builder_.BeginWord(name, op, colon, dollar);
      for (pos_ = word_begin; pos_ < source_.size() && source_[pos_] != '}';) {
        if (!ReadPiece()) return false;
      }
      builder_.EndWord(word);
      builder_.Leave();
    }
    if (braced && At(source_, pos_) == '}') {
      ++pos_;
    } else if (braced) {
      builder_.Forgive(dollar, "Missing closing brace, or an unknown operator",
                       "write ${NAME}, or ${NAME:-word} with one of :- - :+ + :? ?");
      builder_.Text(Slice(source_, dollar, name_end));
    }
    return true;
  }

  Builder& builder_;
  std::string_view source_;
  std::size_t pos_ = 0;
};

}  // namespace

void ParsePunktum(Builder& builder) { PunktumParser(builder).Parse(); }

}  // namespace dotenv::syntax
