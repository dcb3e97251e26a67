#include "syntax/dialect.hpp"
#include "syntax/native/interpolation.hpp"
#include "syntax/native/line_shapes.hpp"
#include "syntax/native/quoted.hpp"
#include "syntax/native/unquoted.hpp"
#include "text/chars.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

constexpr std::size_t kShortestWrappedLine = 40;
constexpr std::string_view kQuoteItAll = "put the whole value in quotes";

// Most lines are `KEY=value` or `KEY="value"` with nothing to decode. Returns the line's end, or
// `npos` for any other line. The end is sought from the start of the line, not from the key's end,
// so that the processor can go on to the next line while it checks this one.
std::size_t ReadPlainLine(Builder& builder, std::string_view source, std::size_t begin) {
  const std::size_t end = FindAny<'\n', '#', ';', '\\', '$'>(source, begin);
  const std::size_t equals = SkipKeyChars(source, begin);
  if (At(source, end) != '\n' || source[equals] != '=') return kNpos;
  const std::size_t start = equals + 1;
  const char first = source[start];
  std::string_view value(source.data() + start, end - start);
  if (first == '"') {
    if (FindAny<'"', '\n'>(source, start + 1) != end - 1) return kNpos;
    value = {value.data() + 1, value.size() - 2};
  } else {
    const auto is_plain_edge = [](char c) { return c > ' ' && IsAscii(c); };
    if (!is_plain_edge(first) || !is_plain_edge(source[end - 1]) || first == '\'' || first == '<' ||
        first == '`') {
      return kNpos;
    }
  }
  builder.AddPlain({source.data() + begin, equals - begin}, value, begin, start, end);
  return end;
}

// Each `Read…` returns the end of the last line that it used.
class NativeParser {
 public:
  explicit NativeParser(Builder& builder)
      : builder_(builder), source_(builder.Source()), quoted_(builder) {}

  void Parse() {
    const std::string_view source = source_;
    for (std::size_t pos = 0; pos < source.size(); ++pos) {
      const char c = source[pos];
      if (IsNameStart(c)) {
        const std::size_t end = ReadPlainLine(builder_, source, pos);
        pos = end != kNpos ? end : ReadStatement(pos);
      } else if (c == '#' || c == ';') {
        pos = c == '#' && At(source_, pos + 1) == 'i' ? ReadDirective(pos) : EndOfLine(pos);
      } else if (c != '\n' && !IsBlank(c)) {
        pos = ReadStatement(pos);
      }
    }
  }

 private:
  std::size_t EndOfLine(std::size_t pos) const { return FindAny<'\n'>(source_, pos); }
  std::size_t SkipBlanks(std::size_t pos) const { return SkipWhile(source_, pos, IsBlank); }

  // The end of the line at `begin`, if that is base64 with any padding, else `npos`.
  std::size_t EndOfBase64Line(std::size_t begin) const {
    const std::size_t end = SkipWhile(source_, SkipWhile(source_, begin, IsBase64Digit),
                                      [](char c) { return c == '='; });
    return end > begin && (end == source_.size() || source_[end] == '\n') ? end : kNpos;
  }
  bool IsPaddedBase64(std::size_t begin, std::size_t end) const {
    return end != kNpos && source_[end - 1] == '=' && (end - begin) % 4 == 0;
  }

  // The padded last line of a pasted certificate or key would read as an assignment.
  std::size_t ReadStatement(std::size_t begin) {
    const std::size_t end = ReadAssignment(begin);
    if (end - begin < kShortestWrappedLine || source_[end - 1] == '=' ||
        EndOfBase64Line(begin) != end)
      return end;
    const std::size_t next = SkipBlanks(end + 1);
    const std::size_t next_end = EndOfBase64Line(next);
    if (!IsPaddedBase64(next, next_end)) return end;
    builder_.Fail(next, "This looks like the end of a value that spans lines", kQuoteItAll);
    return next_end;
  }

  std::size_t ReadAssignment(std::size_t begin) {
    std::size_t key_begin = begin;
    std::size_t key_end = SkipKeyChars(source_, begin);
    std::size_t delimiter = SkipBlanks(key_end);
    const bool exported = delimiter > key_end && IsKeyChar(At(source_, delimiter)) &&
                          Slice(source_, begin, key_end) == "export";
    if (exported) {
      key_begin = delimiter;
      key_end = SkipKeyChars(source_, key_begin);
      delimiter = SkipBlanks(key_end);
    }
    if (!IsNameStart(source_[key_begin]))
      return FailAtCharacter(begin, key_begin, "at the start of a key");

    const std::string_view key = Slice(source_, key_begin, key_end);
    const char sign = At(source_, delimiter);
    if (sign == ':' && delimiter == key_end) WarnOfColon(key, delimiter);
    if (sign == '=' || sign == ':') return ReadValue(key, begin, SkipBlanks(delimiter + 1));
    if (HasAt(source_, delimiter, "<<")) return ReadValue(key, begin, delimiter);

    const bool is_bare = native::OnlyCommentFollows(source_, delimiter);
    if (is_bare && exported) return EndOfLine(delimiter);
    if (!is_bare && (delimiter == key_end || !IsAscii(sign))) {
      return FailAtCharacter(begin, delimiter, "in a key");
    }
    builder_.Fail(begin, "Expected = or : after the key",
                  "write KEY=value with no space in the key, or start the line with #");
    return EndOfLine(begin);
  }

  void WarnOfColon(std::string_view key, std::size_t colon) {
    if (native::StartsAddress(source_, key, colon)) {
      builder_.Warn(colon,
                    "This line looks like a URL or a path, but its colon makes it an assignment",
                    "put it on the line of its key; if it is an assignment, write KEY=value");
    } else if (native::KeyGoesOn(source_, colon)) {
      builder_.Warn(colon, "A key ends at its first colon, so the rest of this one is in its value",
                    "write __ for each colon in the key; if the value is right, write KEY=value");
    }
  }

  std::size_t ReadValue(std::string_view key, std::size_t begin, std::size_t pos) {
    builder_.Begin(key, begin, pos);
    const char first = At(source_, pos);
    if (first == '"' || first == '\'') return quoted_.ReadQuoted(pos);
    if (HasAt(source_, pos, "<<")) return quoted_.ReadHeredoc(pos);
    return native::ReadUnquoted(builder_, pos);
  }

  std::size_t FailAtCharacter(std::size_t begin, std::size_t pos, std::string_view where) {
    // In a pasted key the character is not the fault, and is part of the secret.
    const std::size_t end = EndOfBase64Line(begin);
    if (IsPaddedBase64(begin, end) || (end != kNpos && end - begin >= kShortestWrappedLine / 2)) {
      builder_.Fail(begin, "This looks like part of a value that spans lines", kQuoteItAll);
      return end;
    }
    // Undecodable bytes and NUL are reported for every dialect alike, after parsing.
    if (const char32_t code = CharacterAt(source_, pos).code; code == kInvalidCharacter) {
      builder_.FailUndecodable(pos);
    } else if (code != 0) {
      builder_.Fail(pos, Concat({"Invalid character ", CodePointName(code), " ", where}),
                    "a key starts with a letter or _, and goes on with letters, digits, _ . or -");
    }
    return EndOfLine(pos);
  }

  std::size_t ReadDirective(std::size_t begin) {
    const std::size_t line_end = EndOfLine(begin);
    const std::size_t word_end = SkipWhile(source_, begin + 1, IsNameChar);
    const std::string_view word = Slice(source_, begin + 1, word_end);
    const bool whole_word = word_end == line_end || IsOneOf(source_[word_end], " \t\"'");
    if ((word != "include" && word != "include_if_exists") || !whole_word) return line_end;

    const std::size_t open = SkipBlanks(word_end);
    const std::size_t close =
        At(source_, open) == '"' ? FindAny<'"', '\n'>(source_, open + 1) : open;
    if (close <= open + 1 || At(source_, close) != '"') {
      builder_.Fail(begin, "Expected a path in double quotes after #" + std::string(word),
                    "write #include \"file.env\"; for a comment, put a space after the #");
    } else if (!native::OnlyCommentFollows(source_, close + 1)) {
      builder_.Fail(SkipBlanks(close + 1), "Unexpected text after the included path",
                    "only a comment may follow it");
    } else {
      builder_.Add(word == "include" ? StatementKind::kInclude : StatementKind::kIncludeIfExists,
                   "", Slice(source_, open + 1, close), begin, open, close + 1);
    }
    return line_end;
  }

  Builder& builder_;
  std::string_view source_;
  native::QuotedReader quoted_;
};

}  // namespace

void ParseNative(Builder& builder) { NativeParser(builder).Parse(); }

void ParseTemplate(Builder& builder) {
  const std::size_t size = builder.Source().size();
  builder.Begin("", 0, 0);
  native::Interpolation(builder, native::Escapes::kNone, 0, size).ReadAll(0);
  builder.End(size);
}

}  // namespace dotenv::syntax
