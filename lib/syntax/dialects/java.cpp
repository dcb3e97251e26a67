// dotenv-java. It has no escapes, references or `export`, single quotes stay in the value, and a
// value that opens with a double quote takes in lines until it ends with one.

#include "syntax/dialects/common.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

// What Java's `trim` removes.
bool IsTrimmed(char c) { return static_cast<unsigned char>(c) <= ' '; }

bool IsInsideJavaLine(char32_t c) { return c != '\n' && c != 0x85 && c != 0x2028 && c != 0x2029; }

bool HasBareQuote(std::string_view body) {
  for (std::size_t pos = body.find('"'); pos != kNpos; pos = body.find('"', pos + 1)) {
    if (pos == 0 || body[pos - 1] != '\\') return true;
  }
  return false;
}

// Each `Read…` returns the end of the last line that it used.
class JavaParser {
 public:
  explicit JavaParser(Builder& builder) : builder_(builder), source_(builder.Source()) {}

  void Parse() {
    for (std::size_t pos = 0; pos < source_.size();) {
      const std::string_view line = Slice(source_, pos, LineEnd(source_, pos));
      const bool skipped =
          line.starts_with('#') || line.starts_with("////") || Trim(line, IsTrimmed).empty();
      pos = (skipped ? pos + line.size() : ReadEntry(pos, pos + line.size())) + 1;
    }
  }

 private:
  std::size_t ReadEntry(std::size_t pos, std::size_t line_end) {
    const std::string_view line = source_.substr(0, line_end);
    const std::size_t begin = SkipWhile(line, pos, IsSpace);
    const std::size_t key_end = SkipKeyChars(line, begin);
    const std::size_t equals = SkipWhile(line, key_end, IsSpace);
    if (key_end == begin || At(line, equals) != '=') {
      builder_.Fail(begin, "Malformed entry",
                    "dotenv-java takes KEY=value with no export, and comments only in column 1");
      return line_end;
    }
    const std::size_t start = SkipWhile(line, equals + 1, IsSpace);
    builder_.Begin(Slice(line, begin, key_end), begin, start);
    return ReadValue(begin, start, line_end);
  }

  // Whether blanks and then a comment are all of the entry from `pos` on.
  static bool IsTail(std::string_view entry, std::size_t pos) {
    pos = SkipWhile(entry, pos, IsSpace);
    return pos == entry.size() ||
           (entry[pos] == '#' && SkipCharacters(entry, pos, IsInsideJavaLine) == entry.size());
  }

  // The value ends at its second quote if only a comment follows that, else at the first #.
  std::size_t ReadValue(std::size_t begin, std::size_t start, std::size_t line_end) {
    const char quote = IsOneOf(At(source_, start), "'\"") ? source_[start] : '\0';
    std::size_t close = kNpos;
    std::size_t hash = kNpos;
    for (std::size_t line = start;; line = line_end + 1, line_end = LineEnd(source_, line)) {
      const std::string_view entry = source_.substr(0, line_end);
      if (hash == kNpos) hash = entry.find('#', line);
      if (quote != '\0' && close == kNpos) {
        close = entry.find(quote, std::max(line, start + 1));
        if (close != kNpos && IsTail(entry, close + 1)) return Finish(start, close + 1, line_end);
      }
      if (hash != kNpos && !IsTail(entry, hash)) return Refuse(hash, line_end);
      const std::size_t end = std::min(hash, line_end);
      if (quote != '"' || source_[end - 1] == '"') return Finish(start, end, line_end);
      if (line_end + 1 >= source_.size()) break;
    }
    builder_.Cancel();
    builder_.Warn(begin, "A quote is never closed, so dotenv-java skips the rest of the file",
                  "add the closing quote");
    return line_end;
  }

  std::size_t Finish(std::size_t start, std::size_t end, std::size_t line_end) {
    const std::string_view written = Trim(Slice(source_, start, end), IsTrimmed);
    const bool quoted = IsWrappedIn(written, "\"");
    if (quoted ? HasBareQuote(Unwrap(written))
               : written.starts_with('"') || written.ends_with('"')) {
      return Refuse(start, line_end);
    }
    builder_.Text(quoted ? written.substr(1, end - start - 2) : written);
    builder_.End(OffsetOf(written, source_) + written.size());
    return line_end;
  }

  std::size_t Refuse(std::size_t pos, std::size_t line_end) {
    builder_.Fail(pos, "Malformed entry: its quotes do not match",
                  "wrap the whole value in double quotes, with no other quote inside");
    builder_.End(line_end);
    return line_end;
  }

  Builder& builder_;
  std::string_view source_;
};

}  // namespace

void ParseJava(Builder& builder) { JavaParser(builder).Parse(); }

}  // namespace dotenv::syntax
