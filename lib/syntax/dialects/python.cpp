// python-dotenv. `${NAME}` and `${NAME:-word}` expand in every kind of quotes, a bare key has no
// value, and a statement that it cannot parse is skipped from the point where it fails.

#include "syntax/dialects/common.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

bool IsPythonBlank(char32_t c) { return c != '\n' && IsPythonSpace(c); }

std::string UnescapePython(std::string_view written) {
  const bool is_double = written.front() == '"';
  const std::string_view body = Unwrap(written);
  std::string value;
  for (std::size_t pos = 0; pos < body.size(); ++pos) {
    const char next = body[pos] == '\\' ? At(body, pos + 1) : '\0';
    if (is_double && ControlCharacter(next) != '\0') {
      value += ControlCharacter(body[++pos]);
    } else {
      if (IsOneOf(next, is_double ? "\\'\"" : "\\'")) ++pos;
      value += body[pos];
    }
  }
  return value;
}

std::string_view WithoutPythonComment(std::string_view line) {
  std::size_t hash = line.find('#', 1);
  while (hash != kNpos && !IsPythonSpace(LastCharacter(line.substr(0, hash)).code)) {
    hash = line.find('#', hash + 1);
  }
  return TrimEndCharacters(line.substr(0, hash), IsPythonSpace);
}

void ReadPythonReferences(Builder& builder, std::string_view written, std::string_view value) {
  DollarLocator locator(builder.Source(), written, value);
  const std::size_t last_brace = value.rfind('}');
  std::size_t done = 0;
  for (std::size_t start = value.find("${"); last_brace != kNpos && start < last_brace;) {
    const std::size_t name_end = FindAny<'}', ':'>(value, start + 2);
    const bool has_word = HasAt(value, name_end, ":-");
    if (has_word || value[name_end] == '}') {
      builder.Text(Slice(value, done, start));
      const std::string_view name = Slice(value, start + 2, name_end);
      done = value.find('}', name_end) + 1;
      if (has_word) {
        const auto word = builder.BeginWord(name, Operator::kDefault, false, locator.Locate(start));
        builder.Text(Slice(value, name_end + 2, done - 1));
        builder.EndWord(word);
      } else {
        builder.Reference(name, locator.Locate(start));
      }
    }
    start = value.find("${", std::max(done, name_end));
  }
  builder.Text(value.substr(done));
}

class PythonParser {
 public:
  explicit PythonParser(Builder& builder) : builder_(builder), source_(builder.Source()) {}

  void Parse() {
    while ((pos_ = SkipCharacters(source_, pos_, IsPythonSpace)) < source_.size()) {
      const std::size_t begin = pos_;
      if (!ReadStatement(begin)) builder_.WarnSkipped(begin);
      pos_ = LineEnd(source_, pos_);
    }
  }

 private:
  std::size_t SkipBlanks(std::size_t pos) const {
    return SkipCharacters(source_, pos, IsPythonBlank);
  }

  bool EndsLine(std::size_t pos) const {
    pos = SkipBlanks(pos);
    return pos == source_.size() || source_[pos] == '\n' || source_[pos] == '#';
  }

  bool ReadStatement(std::size_t begin) {
    if (HasAt(source_, pos_, "export") && SkipBlanks(pos_ + 6) > pos_ + 6) {
      pos_ = SkipBlanks(pos_ + 6);
    }
    if (At(source_, pos_) == '#') return true;
    const std::string_view key = ReadKey();
    if (key.empty()) return false;

    const std::size_t key_end = pos_;
    if (At(source_, SkipBlanks(pos_)) != '=') {
      if (!EndsLine(pos_)) return false;
      builder_.Add(StatementKind::kUnset, key, "", begin, key_end, key_end);
      builder_.Warn(begin, "A key without = has no value, and loses any earlier one",
                    kAssignmentHint);
      return true;
    }
    pos_ = SkipBlanks(SkipBlanks(pos_) + 1);
    return ReadValue(key, begin);
  }

  std::string_view ReadKey() {
    const std::size_t start = pos_;
    if (At(source_, start) != '\'') {
      pos_ = SkipCharacters(source_, start,
                            [](char32_t c) { return c != '=' && c != '#' && !IsPythonSpace(c); });
      return Slice(source_, start, pos_);
    }
    const std::size_t close = source_.find('\'', start + 1);
    if (close == kNpos || close == start + 1) return "";
    pos_ = close + 1;
    return Slice(source_, start + 1, close);
  }

  bool ReadValue(std::string_view key, std::size_t begin) {
    const std::size_t start = pos_;
    const bool quoted = IsOneOf(At(source_, start), "'\"");
    if (quoted) {
      const std::size_t close =
          FindBacktrackedQuote(source_, start, [](std::size_t) { return true; });
      if (close == kNpos) return false;
      pos_ = close + 1;
      if (!EndsLine(pos_)) return false;
    } else {
      pos_ += WithoutPythonComment(Slice(source_, start, LineEnd(source_, start))).size();
    }
    const std::string_view written = Slice(source_, start, pos_);
    builder_.Begin(key, begin, start);
    if (quoted) {
      ReadPythonReferences(builder_, written, UnescapePython(written));
    } else {
      ReadPythonReferences(builder_, written, written);
    }
    builder_.End(pos_);
    return true;
  }

  Builder& builder_;
  std::string_view source_;
  std::size_t pos_ = 0;
};

}  // namespace

void ParsePython(Builder& builder) { PythonParser(builder).Parse(); }

}  // namespace dotenv::syntax
