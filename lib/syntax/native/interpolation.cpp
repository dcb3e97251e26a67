#include "syntax/native/interpolation.hpp"

#include <string>
#include <utility>

#include "syntax/operator.hpp"
#include "text/chars.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax::native {
namespace {

using namespace text;

constexpr std::string_view kKeepEveryCharacter =
    "put the value in single quotes to keep every character";

}  // namespace

bool Interpolation::AtEnd() const {
  return pos_ >= source_.size() || (source_[pos_] == '\n' && escapes_ != Escapes::kNone);
}

Interpolation::Decoded Interpolation::Decode() const {
  const char c = source_[pos_];
  if (c != '\\' || escapes_ == Escapes::kNone || pos_ + 1 >= source_.size()) return {c, 1};
  switch (const char next = source_[pos_ + 1]; next) {
    case 'n':
      return {'\n', 2};
    case 'r':
      return {'\r', 2};
    case 't':
      return {'\t', 2};
    case '\\':
    case '$':
    case '#':
    case ';':
      return {next, 2};
    case '\n':
      return {c, 1};
    default:
      return escapes_ == Escapes::kDoubleQuoted ? Decoded{next, 2} : Decoded{c, 1};
  }
}

char Interpolation::Take() {
  const Decoded next = Decode();
  if (source_[pos_] == '\\' && escapes_ != Escapes::kNone) {
    backslashes_.NoteBackslash(pos_, in_command_ || expression_start_ != kNpos);
  }
  pos_ += next.size;
  return next.c;
}

std::size_t Interpolation::ReadEscape(std::size_t pos) {
  pos_ = pos;
  const bool before_newline = At(source_, pos + 1) == '\n';
  const char c = Take();
  if (!before_newline) builder_.Char(c);
  return pos_;
}

std::size_t Interpolation::ReadDollar(std::size_t pos) {
  pos_ = pos;
  if (ReadConstruct()) return pos_;
  builder_.RestoreDepth(0);
  expression_start_ = kNpos;
  in_command_ = false;
  return kNpos;
}

void Interpolation::ReadAll(std::size_t pos) {
  while (pos < source_.size()) {
    const std::size_t dollar = FindAny<'$'>(source_, pos);
    builder_.Text(Slice(source_, pos, dollar));
    if (dollar == source_.size()) break;
    pos = ReadDollar(dollar);
    // Past all that the failed construct read, or many of them would take quadratic time.
    if (pos == kNpos) pos = LineEnd(source_, std::max(dollar, std::min(pos_, source_.size())));
  }
  Finish(source_.size());
}

void Interpolation::Finish(std::size_t end) {
  if (builder_.Broken()) return;
  backslashes_.Finish();
  if (constant_expression_.empty() || constant_expression_.size() >= end - value_begin_) return;
  builder_.WarnIfSecret(
      static_cast<std::size_t>(constant_expression_.data() - source_.data()),
      "Part of " + builder_.KeyName() + " reads as an expression and was replaced",
      "use single quotes to keep every character, or give the expression a key of its own");
}

bool Interpolation::StartsConstruct() const {
  const char next = At(source_, pos_ + 1);
  return source_[pos_] == '$' && (IsNameStart(next) || IsOneOf(next, "{[("));
}

bool Interpolation::ReadConstruct() {
  const std::size_t start = pos_;
  const char opener = At(source_, start + 1);
  expression_is_deliberate_ =
      expression_start_ != kNpos &&
      (expression_is_deliberate_ || IsNameStart(opener) || IsOneOf(opener, "{("));
  if (escapes_ == Escapes::kNone && expression_start_ == kNpos) backslashes_.NoteDollar(start);
  if (IsNameStart(opener)) {
    pos_ = SkipWhile(source_, start + 1, IsNameChar);
    builder_.Reference(Slice(source_, start + 1, pos_), start);
    return true;
  }
  if (opener != '{' && opener != '[' && opener != '(') {
    builder_.Text(source_.substr(start, 1));
    pos_ += opener == '$' ? 2 : 1;
    if (opener == '$' && !std::exchange(warned_of_dollars_, true)) {
      builder_.WarnIfSecret(start, "Two dollar signs in " + builder_.KeyName() + " read as one",
                            kKeepEveryCharacter);
    }
    return true;
  }
  pos_ += 2;
  if (!builder_.Enter(start)) return false;
  const bool ok = opener == '{'   ? ReadBraced(start)
                  : opener == '[' ? ReadExpression(start)
                                  : ReadCommand(start);
  builder_.Leave();
  return ok;
}

bool Interpolation::FailMissingBrace(std::size_t start) {
  return builder_.Fail(start, "Missing closing brace in variable reference",
                       "add the }, or write $$ for a dollar sign");
}

bool Interpolation::ReadBraced(std::size_t start) {
  const std::size_t name_begin = SkipWhile(source_, pos_, IsBlank);
  const std::size_t name_end = SkipWhile(source_, name_begin, IsDottedNameChar);
  const std::string_view name = Slice(source_, name_begin, name_end);
  const bool named = IsNameStart(At(name, 0));
  pos_ = SkipWhile(source_, name_end, IsBlank);
  if (named && At(source_, pos_) == '}') {
    builder_.Reference(name, start);
    ++pos_;
    return true;
  }

  auto [op, colon, word_begin] = ReadOperator(source_, name_end);
  if (!named || op == Operator::kNone) {
    if (At(source_, FindAny<'}', '\n'>(source_, pos_)) != '}') return FailMissingBrace(start);
    return named ? builder_.Fail(start, "Unsupported operator in variable reference",
                                 "the operators are :- - :+ + :? and ?")
                 : builder_.Fail(start, "Variable reference has no valid name",
                                 "a name starts with a letter or _; write $$ for a dollar sign");
  }
  if (op == Operator::kAssign) {
    builder_.Warn(start, "The operator = in " + builder_.KeyName() + " assigns nothing",
                  "write :- or -, which give the same value");
    op = Operator::kDefault;
  }
  pos_ = word_begin;
  const std::size_t reference = builder_.BeginWord(name, op, colon, start);
  const bool expand =
      op != Operator::kDefault || builder_.Options().expand_defaults || expression_start_ != kNpos;
  if (!ReadWord(start, expand)) return false;
  builder_.EndWord(reference);
  return true;
}

bool Interpolation::ReadWord(std::size_t start, bool expand) {
  const std::size_t depth = builder_.Depth();
  bool noted_construct = false;
  while (!AtEnd()) {
    const char c = source_[pos_];
    if (c == '$' && expand) {
      if (!ReadConstruct()) return false;
      continue;
    }
    if ((StartsConstruct() || HasAt(source_, pos_, "$$")) &&
        !std::exchange(noted_construct, true)) {
      builder_.Emit({.kind = NodeKind::kLiteralFallback}, start);
    }
    if (c == '{' && !builder_.Enter(start)) return false;
    if (c == '}' && builder_.Depth() == depth) {
      ++pos_;
      return true;
    }
    if (c == '}') builder_.Leave();
    if (c == '\\') {
      builder_.Char(Take());
    } else {
      builder_.Text(source_.substr(pos_++, 1));
    }
  }
  return FailMissingBrace(start);
}

bool Interpolation::ReadCommand(std::size_t start) {
  const std::size_t depth = builder_.Depth();
  std::string command;
  char quote = 0;
  bool shell_escaped = false;
  in_command_ = true;
  while (!AtEnd()) {
    // The backslash of `\$` is the shell's to remove.
    const bool keep = escapes_ != Escapes::kNone && HasAt(source_, pos_, "\\$");
    const char c = keep ? source_[pos_++] : Take();
    if (shell_escaped) {
      shell_escaped = false;
    } else if (c == '\\') {
      shell_escaped = quote != '\'' && !builder_.Options().cmd_shell;
    } else if (quote != 0) {
      if (c == quote) quote = 0;
    } else if (c == '"' || (c == '\'' && !builder_.Options().cmd_shell)) {
      quote = c;
    } else if (c == '(') {
      if (!builder_.Enter(start)) return false;
    } else if (c == ')' && builder_.Depth() > depth) {
      builder_.Leave();
    } else if (c == ')') {
      builder_.Command(command, start);
      in_command_ = false;
      return true;
    }
    command += c;
  }
  return builder_.Fail(start, "Unterminated command substitution",
                       "close its quotes and parentheses, or write $$ for a dollar sign");
}

bool Interpolation::ReadExpression(std::size_t start) {
  const std::size_t outer = std::exchange(expression_start_, start);
  if (!expr::Parse(*this)) return false;
  builder_.Emit({.kind = NodeKind::kResult}, start);
  expression_start_ = outer;
  if (outer == kNpos && !expression_is_deliberate_ && constant_expression_.empty()) {
    constant_expression_ = Slice(source_, start, pos_);
  }
  return true;
}

char Interpolation::Peek() { return AtEnd() ? '\0' : Decode().c; }

bool Interpolation::ReadSubstitution() {
  if (!StartsConstruct()) {
    return Fail("Malformed expression: a dollar sign starts no substitution", "",
                "put text in single quotes");
  }
  builder_.Emit({.kind = NodeKind::kOpen}, pos_);
  if (!ReadConstruct()) return false;
  builder_.Emit({.kind = NodeKind::kOperand}, expression_start_);
  return true;
}

bool Interpolation::ReadString() {
  builder_.Emit({.kind = NodeKind::kOpen}, pos_);
  const char quote = Take();
  while (!AtEnd()) {
    if (source_[pos_] == '$') {
      if (!ReadConstruct()) return false;
      continue;
    }
    const char c = Take();
    if (c == quote && Peek() != quote) {
      builder_.Emit({.kind = NodeKind::kString}, expression_start_);
      return true;
    }
    if (c == quote) Take();
    builder_.Char(c);
  }
  return Fail("Unterminated string in expression", "", "close the quote");
}

std::size_t Interpolation::Emit(expr::Step step, std::string_view text) {
  expression_is_deliberate_ = expression_is_deliberate_ || step == expr::Step::kIdentifier ||
                              step == expr::Step::kEnv || step == expr::Step::kUrlEncode;
  return builder_.Emit({.kind = NodeKind::kStep, .step = step, .text = text}, expression_start_);
}

bool Interpolation::Fail(std::string_view message, std::string_view name, std::string_view hint) {
  const std::size_t stop =
      escapes_ == Escapes::kNone ? FindAny<']'>(source_, pos_) : FindAny<']', '\n'>(source_, pos_);
  if (At(source_, stop) != ']') {
    pos_ = stop;
    return builder_.Fail(expression_start_, "Unterminated expression",
                         "close its quotes and add the ], or write $$ for a dollar sign");
  }
  if (escapes_ == Escapes::kNone) pos_ = stop;
  return builder_.FailQuoting(expression_start_, message, Abbreviate(name), hint);
}

}  // namespace dotenv::syntax::native
