// Node.js `--env-file` and `util.parseEnv`. A quote closes at the next one like it, whatever stands
// before that, and the rest of its line is ignored.

#include "syntax/dialects/common.hpp"
#include "text/scan.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

bool IsNodeSpace(char c) { return IsBlank(c) || c == '\n'; }

// Each `Read…` returns where the next statement may start.
class NodejsParser {
 public:
  explicit NodejsParser(Builder& builder)
      : builder_(builder), source_(TrimEnd(builder.Source(), IsNodeSpace)) {}

  void Parse() {
    for (std::size_t pos = SkipSpace(0); pos < source_.size();) pos = ReadStatement(pos);
  }

 private:
  std::size_t SkipSpace(std::size_t pos) const { return SkipWhile(source_, pos, IsNodeSpace); }

  // Node skips indentation after some statements only, so an indented `# A=1` may be a key.
  std::size_t ReadStatement(std::size_t begin) {
    if (source_[begin] == '\n' || source_[begin] == '#') return LineEnd(source_, begin) + 1;
    const std::size_t equals = FindAny<'=', '\n'>(source_, begin);
    const std::size_t key_begin = SkipWhile(source_, begin, IsBlank);
    if (At(source_, equals) != '=') {
      if (key_begin < equals && source_[key_begin] != '#') builder_.WarnSkipped(key_begin);
      return SkipSpace(equals);
    }

    std::string_view key = Trim(Slice(source_, begin, equals), IsNodeSpace);
    if (equals + 1 == source_.size() || source_[equals + 1] == '\n') {
      AddLiteral(builder_, key, "", key_begin, source_.substr(equals + 1, 0));
      return equals + 1;
    }
    const std::size_t value_begin = SkipSpace(equals + 1);
    if (key.empty()) {
      builder_.WarnSkipped(key_begin);
      return value_begin;
    }
    if (key.starts_with("export ")) key = Trim(key.substr(7), IsNodeSpace);
    return ReadValue(key, key_begin, value_begin);
  }

  std::size_t ReadValue(std::string_view key, std::size_t begin, std::size_t pos) {
    const char quote = source_[pos];
    if (!IsOneOf(quote, "\"'`")) {
      const std::size_t end = FindAny<'#', '\n'>(source_, pos);
      const std::string_view value = TrimEnd(Slice(source_, pos, end), IsNodeSpace);
      AddLiteral(builder_, key, value, begin, value);
      return SkipSpace(LineEnd(source_, end));
    }
    const std::size_t close = source_.find(quote, pos + 1);
    if (close == kNpos) {
      const std::string_view line = Slice(source_, pos, LineEnd(source_, pos));
      AddLiteral(builder_, key, line, begin, line);
      return SkipSpace(pos + line.size());
    }

    const std::string_view written = Slice(source_, pos, close + 1);
    if (quote == '"') {
      AddLiteral(builder_, key, ReplaceAll(Unwrap(written), "\\n", "\n"), begin, written);
    } else {
      AddLiteral(builder_, key, Unwrap(written), begin, written);
    }
    const std::size_t rest = SkipWhile(source_, close + 1, IsBlank);
    if (rest < source_.size() && !IsOneOf(source_[rest], "#\n")) builder_.WarnSkipped(rest);
    return LineEnd(source_, close) + 1;
  }

  Builder& builder_;
  std::string_view source_;
};

}  // namespace

void ParseNodejs(Builder& builder) { NodejsParser(builder).Parse(); }

}  // namespace dotenv::syntax
