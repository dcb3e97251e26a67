// godotenv. References are upper-case, see the file alone, and need no matching braces. A statement
// may start right after a closing quote.

#include "syntax/dialects/common.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

// It checks a key byte by byte, as if the file were Latin-1.
bool IsKeyByte(char byte) {
  const char32_t c = static_cast<unsigned char>(byte);
  return IsGoBlank(c) || IsLetterOrNumber(c) || c == '_' || c == '.';
}

bool IsReferenceChar(char c) { return IsUpper(c) || IsDigit(c) || c == '_'; }

std::string DecodeNewlines(std::string_view body) {
  std::string decoded;
  for (std::size_t pos = 0; pos < body.size(); ++pos) {
    const char next = body[pos] == '\\' ? At(body, pos + 1) : '\0';
    if (next == 'n' || next == 'r') {
      decoded += ControlCharacter(body[++pos]);
    } else {
      decoded += body[pos];
      if (next == '\\') decoded += body[++pos];
    }
  }
  return decoded;
}

// The last ` #` starts the comment, not the first.
std::string_view WithoutGoComment(std::string_view line) {
  std::size_t hash = line.rfind('#');
  while (hash != kNpos && (hash == 0 || !IsGoBlank(LastCharacter(line.substr(0, hash)).code))) {
    hash = hash == 0 ? kNpos : line.rfind('#', hash - 1);
  }
  return TrimEndCharacters(line.substr(0, hash), IsGoBlank);
}

void ReadGoReferences(Builder& builder, std::string_view written, std::string_view value) {
  DollarLocator locator(builder.Source(), written, value);
  std::size_t done = 0;
  for (std::size_t dollar = value.find('$'); dollar != kNpos; dollar = value.find('$', done)) {
    const bool escaped = dollar > done && value[dollar - 1] == '\\';
    builder.Text(Slice(value, done, escaped ? dollar - 1 : dollar));
    std::size_t name_begin = dollar + 1;
    if (At(value, name_begin) == '(') ++name_begin;
    if (At(value, name_begin) == '{') ++name_begin;
    const std::size_t name_end = SkipWhile(value, name_begin, IsReferenceChar);
    done = name_end + (At(value, name_end) == '}' ? 1 : 0);
    if (escaped || name_end == name_begin) {
      builder.Text(Slice(value, dollar, done));
    } else {
      builder.Reference(Slice(value, name_begin, name_end), locator.Locate(dollar));
    }
  }
  builder.Text(value.substr(done));
}

// Each `Read…` returns where the next statement may start.
class GoParser {
 public:
  explicit GoParser(Builder& builder) : builder_(builder), source_(builder.Source()) {}

  void Parse() {
    ForEachGoStatement(source_, [this](std::size_t begin) { return ReadStatement(begin); });
  }

 private:
  std::size_t SkipBlanks(std::size_t pos) const { return SkipCharacters(source_, pos, IsGoBlank); }

  std::size_t ReadStatement(std::size_t begin) {
    const bool exported = HasAt(source_, begin, "export") && SkipBlanks(begin + 6) > begin + 6;
    const std::size_t key_begin = exported ? SkipBlanks(begin + 6) : begin;
    const std::size_t delimiter = SkipWhile(source_, key_begin, IsKeyByte);
    if (delimiter == source_.size() && key_begin < delimiter) {
      // On a last line without a newline, godotenv takes a bare word as a value with no key.
      builder_.WarnSkipped(begin);
      return delimiter;
    }
    if (!IsOneOf(At(source_, delimiter), "=:")) {
      builder_.Fail(delimiter, "Expected = or : after a key of letters, digits, _ and .",
                    kAssignmentHint);
      return LineEnd(source_, delimiter);
    }

    const std::size_t start = SkipBlanks(delimiter + 1);
    builder_.Begin(TrimEndCharacters(Slice(source_, key_begin, delimiter), IsUnicodeSpace), begin,
                   start);
    if (IsOneOf(At(source_, start), "'\"")) return ReadQuoted(start);
    const std::size_t line_end = FindAny<'\n', '\r'>(source_, start);
    const std::string_view written = WithoutGoComment(Slice(source_, start, line_end));
    ReadGoReferences(builder_, written, written);
    builder_.End(start + written.size());
    return line_end;
  }

  std::size_t ReadQuoted(std::size_t open) {
    const std::size_t close = FindUnescapedQuote(source_, open);
    const std::size_t end = close == kNpos ? LineEnd(source_, open) : close + 1;
    const std::string_view written = Slice(source_, open, end);
    // Every quote at either end goes, so a final escaped one leaves just its backslash.
    const std::string_view body = Trim(written, [&](char c) { return c == written.front(); });
    if (close == kNpos) {
      FailUnterminated(builder_, open);
    } else if (written.front() == '"') {
      ReadGoReferences(builder_, written, UnescapeAllButDollar(DecodeNewlines(body)));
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

void ParseGo(Builder& builder) { GoParser(builder).Parse(); }

}  // namespace dotenv::syntax
