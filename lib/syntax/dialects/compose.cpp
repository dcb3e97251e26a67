// Docker Compose. The environment comes before the file, a bare key is taken from it, and a value
// is unescaped first and then read as a template with nested `${NAME:-word}`.

#include <utility>

#include "syntax/dialects/common.hpp"
#include "syntax/operator.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

bool IsKeyCharacter(char32_t c) {
  return IsGoBlank(c) || IsLetterOrNumber(c) || c == '_' || c == '.' || c == '-' || c == '[' ||
         c == ']';
}

// Empty if no name starts there.
std::string_view NameAt(std::string_view text, std::size_t pos) {
  return Slice(text, pos, IsDigit(At(text, pos)) ? pos : SkipCaselessName(text, pos));
}

// `\0` and up to three digits. Only three octal ones make a character; otherwise the 0 is lost.
std::size_t UnescapeOctal(std::string_view body, std::size_t digits_begin, std::string& value) {
  const std::size_t end = SkipWhile(body.substr(0, digits_begin + 3), digits_begin, IsDigit);
  const std::string_view digits = Slice(body, digits_begin, end);
  const auto code = ParseInteger<std::uint8_t>(digits, 8);
  if (digits.size() == 3 && code) {
    AppendUtf8(value, *code);
  } else {
    value.append("\\").append(digits);
  }
  return end;
}

std::string UnescapeCompose(std::string_view body) {
  std::string value;
  for (std::size_t pos = 0; pos < body.size();) {
    const char next = body[pos] == '\\' ? At(body, pos + 1) : '\0';
    if (next == '0') {
      pos = UnescapeOctal(body, pos + 2, value);
    } else if (ControlCharacter(next) != '\0' || IsOneOf(next, "$\"\\")) {
      value.append(next == '$' ? 2 : 1, IsAlpha(next) ? ControlCharacter(next) : next);
      pos += 2;
    } else {
      value += body[pos++];
    }
  }
  return value;
}

// The brace that balances the one at `open`, else the line's last, else `npos`. Compose does not
// look at the character after an opening brace.
std::size_t FindClosingBrace(std::string_view text, std::size_t open) {
  std::size_t last = kNpos;
  std::size_t depth = 0;
  bool skip = false;
  for (std::size_t pos = open; pos < text.size() && text[pos] != '\n'; ++pos) {
    if (text[pos] == '}') last = pos;
    if (std::exchange(skip, false)) continue;
    if (text[pos] == '}' && --depth == 0) break;
    if (text[pos] == '{') {
      ++depth;
      skip = true;
    }
  }
  return last;
}

class Template {
 public:
  Template(Builder& builder, std::string_view written, std::string_view value)
      : builder_(builder), value_(value), locator_(builder.Source(), written, value) {
    locator_.escapes_double = written.starts_with('"');
  }

  void Read(std::size_t pos, std::size_t end) {
    const std::string_view text = value_.substr(0, end);
    while (pos < end) {
      const std::size_t dollar = FindOrEnd(text, '$', pos);
      builder_.Text(Slice(text, pos, dollar));
      const char next = At(text, dollar + 1);
      if (dollar == end) return;
      if (next == '{') {
        pos = ReadBraced(text, dollar);
      } else if (const std::string_view name = NameAt(text, dollar + 1); !name.empty()) {
        pos = dollar + 1 + name.size();
        builder_.Reference(name, locator_.Locate(dollar));
      } else {
        builder_.Text(text.substr(dollar, 1));
        pos = dollar + (next == '$' ? 2 : 1);
      }
    }
  }

 private:
  // Returns `npos` when the rest of `text` no longer matters.
  std::size_t ReadBraced(std::string_view text, std::size_t dollar) {
    const std::size_t offset = locator_.Locate(dollar);
    const std::string_view name = NameAt(text, dollar + 2);
    const std::size_t name_end = dollar + 2 + name.size();
    if (!name.empty() && At(text, name_end) == '}') {
      builder_.Reference(name, offset);
      return name_end + 1;
    }
    const auto [op, colon, word_begin] = ReadOperator(text, name_end);
    const bool has_word = !name.empty() && op != Operator::kNone && op != Operator::kAssign;
    const std::size_t close = has_word ? FindClosingBrace(text, dollar + 1) : kNpos;
    if (close == kNpos) {
      // Inside a word, Compose minds this only if the word is used.
      constexpr std::string_view kMessage = "Invalid template: a ${ starts no reference";
      if (builder_.Depth() > 0) {
        builder_.Emit({.kind = NodeKind::kInvalid, .text = kMessage}, offset);
      } else {
        builder_.Fail(offset, kMessage, "write ${NAME} or ${NAME:-word}, or $$ for a dollar sign");
      }
      return kNpos;
    }
    if (!builder_.Enter(offset)) return kNpos;
    const std::size_t word = builder_.BeginWord(name, op, colon, offset);
    Read(word_begin, close);
    builder_.EndWord(word);
    builder_.Leave();
    return builder_.Broken() ? kNpos : close + 1;
  }

  Builder& builder_;
  std::string_view value_;
  DollarLocator locator_;
};

// Each `Read…` returns where the next statement may start.
class ComposeParser {
 public:
  explicit ComposeParser(Builder& builder) : builder_(builder), source_(builder.Source()) {}

  void Parse() {
    ForEachGoStatement(source_, [this](std::size_t begin) { return ReadStatement(begin); });
  }

 private:
  std::size_t SkipBlanks(std::size_t pos) const { return SkipCharacters(source_, pos, IsGoBlank); }

  std::size_t Refuse(std::size_t pos, std::string_view message) {
    builder_.Fail(pos, message, kAssignmentHint);
    return LineEnd(source_, pos);
  }

  std::size_t ReadStatement(std::size_t begin) {
    const bool exported =
        HasAt(source_, begin, "export") && IsOneOf(At(source_, begin + 6), " \t\n\f\r");
    const std::size_t key_begin = exported ? SkipBlanks(begin + 6) : begin;
    if (key_begin == source_.size()) return Refuse(begin, "Expected a key after export");
    const std::size_t delimiter = SkipCharacters(source_, key_begin, IsKeyCharacter);
    // On a last line without a newline, Compose takes a bare word as a value with no key.
    if (delimiter == source_.size()) {
      builder_.WarnSkipped(begin);
      return delimiter;
    }
    if (!IsOneOf(source_[delimiter], "=:\n"))
      return Refuse(delimiter, "Unexpected character in a key");
    const auto key = TrimEndCharacters(Slice(source_, key_begin, delimiter), IsUnicodeSpace);
    if (key.find(' ') != kNpos) return Refuse(begin, "A key holds a space");
    if (source_[delimiter] == '\n') {
      const std::size_t end = key_begin + key.size();
      builder_.Add(StatementKind::kImport, key, "", begin, end, end);
      return delimiter;
    }

    const std::size_t start = SkipBlanks(delimiter + 1);
    builder_.Begin(key, begin, start);
    if (IsOneOf(At(source_, start), "'\"")) return ReadQuoted(start);
    const std::string_view line = Slice(source_, start, LineEnd(source_, start));
    const auto written = TrimEndCharacters(line.substr(0, line.find(" #")), IsUnicodeSpace);
    Template(builder_, written, written).Read(0, written.size());
    builder_.End(start + written.size());
    return start + line.size();
  }

  std::size_t ReadQuoted(std::size_t open) {
    const char quote = source_[open];
    std::string body;
    std::size_t pos = open + 1;
    for (; pos < source_.size() && source_[pos] != quote; ++pos) {
      if (source_[pos] == '\\' && ++pos < source_.size() && source_[pos] != quote) body += '\\';
      body += At(source_, pos);
    }
    const std::size_t end = pos < source_.size() ? pos + 1 : LineEnd(source_, open);
    if (pos >= source_.size()) {
      FailUnterminated(builder_, open);
    } else if (quote == '"') {
      const std::string value = UnescapeCompose(body);
      Template(builder_, Slice(source_, open, end), value).Read(0, value.size());
    } else {
      builder_.Text(body);
    }
    builder_.End(end);
    return end;
  }

  Builder& builder_;
  std::string_view source_;
};

}  // namespace

void ParseCompose(Builder& builder) { ComposeParser(builder).Parse(); }

}  // namespace dotenv::syntax
