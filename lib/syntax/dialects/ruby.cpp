// The dotenv gem. It finds lines as the npm package does, and the braces of a reference need not
// match. A bare key is taken from the environment; failing that it is empty, or after `export` it
// must be defined already.

#include <vector>

#include "syntax/dialects/common.hpp"
#include "text/scan.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

// For each "(" the offset of its ")", or 0. The gem sees no command in one that holds "()".
std::vector<std::size_t> MatchParentheses(std::string_view value) {
  std::vector<std::size_t> closers(value.size());
  std::vector<std::size_t> open;
  for (std::size_t pos = 0; pos < value.size(); ++pos) {
    if (value[pos] == '(') open.push_back(pos);
    if (value[pos] != ')' || open.empty()) continue;
    if (open.back() + 1 == pos) {
      open.clear();
    } else {
      closers[open.back()] = pos;
      open.pop_back();
    }
  }
  return closers;
}

class Substitutions {
 public:
  Substitutions(Builder& builder, std::string_view written, std::string_view value)
      : builder_(builder), value_(value), locator_(builder.Source(), written, value) {
    if (value.find("$(") != kNpos) closers_ = MatchParentheses(value);
  }

  void Read() {
    for (std::size_t pos = 0; pos < value_.size();) {
      const std::size_t dollar = FindOrEnd(value_, '$', pos);
      const bool escaped = dollar > pos && dollar < value_.size() && value_[dollar - 1] == '\\';
      if (At(value_, dollar + 1) == '(') {
        pos = ReadParenthesis(pos, dollar, escaped);
        continue;
      }
      builder_.Text(Slice(value_, pos, escaped ? dollar - 1 : dollar));
      pos = dollar < value_.size() ? ReadVariable(dollar, escaped) : dollar;
    }
  }

 private:
  std::size_t ReadParenthesis(std::size_t pos, std::size_t dollar, bool escaped) {
    const std::size_t close = dollar < escaped_command_end_ ? 0 : closers_[dollar + 1];
    builder_.Text(Slice(value_, pos, escaped && close != 0 ? dollar - 1 : dollar));
    if (close == 0 || escaped) {
      escaped_command_end_ = std::max(escaped_command_end_, close);
      builder_.Text("$");
      return dollar + 1;
    }
    // The gem splices values into the command. Here the shell reads them from its environment.
    builder_.Command(ReplaceAll(Slice(value_, dollar + 2, close), "\\$", "$"),
                     locator_.Locate(dollar));
    return close + 1;
  }

  std::size_t ReadVariable(std::size_t dollar, bool escaped) {
    const std::size_t name_begin = dollar + (At(value_, dollar + 1) == '{' ? 2 : 1);
    const std::size_t name_end = SkipCaselessName(value_, name_begin);
    const std::size_t end = name_end + (At(value_, name_end) == '}' ? 1 : 0);
    if (escaped || name_end == name_begin) {
      builder_.Text(Slice(value_, dollar, end));
    } else {
      builder_.Reference(Slice(value_, name_begin, name_end), locator_.Locate(dollar));
    }
    return end;
  }

  Builder& builder_;
  std::string_view value_;
  DollarLocator locator_;
  std::vector<std::size_t> closers_;
  std::size_t escaped_command_end_ = 0;
};

class RubyParser {
 public:
  explicit RubyParser(Builder& builder)
      : builder_(builder),
        source_(builder.Source()),
        legacy_linebreaks_(builder.Options().mode == "legacy") {}

  void Parse() {
    for (std::size_t pos = SkipSpace(0); pos < source_.size();) {
      std::size_t end = kNpos;
      if (HasAt(source_, pos, "export") && IsSpace(At(source_, pos + 6))) {
        end = ReadStatement(pos, SkipSpace(pos + 6));
      }
      if (end == kNpos) end = ReadStatement(pos, pos);
      if (end == kNpos && source_[pos] != '#') builder_.WarnSkipped(pos);
      pos = SkipSpace(LineEnd(source_, end == kNpos ? pos : end));
    }
  }

 private:
  std::size_t SkipSpace(std::size_t pos) const { return SkipWhile(source_, pos, IsSpace); }

  bool EndsLine(std::size_t pos) const {
    pos = SkipWhile(source_, pos, [](char c) { return IsSpace(c) && c != '\n'; });
    return pos == source_.size() || source_[pos] == '\n' || source_[pos] == '#';
  }

  // Returns its end, or `npos` when this is no statement.
  std::size_t ReadStatement(std::size_t begin, std::size_t key_begin) {
    const std::size_t key_end = SkipWhile(source_, key_begin, IsDottedNameChar);
    if (key_end == key_begin) return kNpos;
    const std::string_view key = Slice(source_, key_begin, key_end);
    std::size_t pos = key_end;
    if (At(source_, SkipSpace(key_end)) == '=') {
      pos = SkipSpace(key_end) + 1;
    } else if (At(source_, key_end) == ':' && IsSpace(At(source_, key_end + 1))) {
      pos = key_end + 2;
    } else if (!EndsLine(key_end)) {
      return kNpos;
    }

    const std::size_t end = pos == key_end ? pos : FindValueEnd(pos);
    if (end == pos && key_begin != begin) {
      builder_.Add(StatementKind::kImportOrAssert, key, "", begin, end, end);
    } else if (end == key_end) {
      builder_.Add(StatementKind::kImportOrEmpty, key, "", begin, end, end);
    } else {
      AddValue(key, begin, Trim(Slice(source_, pos, end), IsSpace));
    }
    return end;
  }

  std::size_t FindValueEnd(std::size_t pos) const {
    if (const std::size_t open = SkipSpace(pos); IsOneOf(At(source_, open), "'\"")) {
      const std::size_t close = FindBacktrackedQuote(
          source_, open, [this](std::size_t after) { return EndsLine(after); });
      if (close != kNpos) return close + 1;
    }
    return FindAny<'#', '\n'>(source_, pos);
  }

  void AddValue(std::string_view key, std::size_t begin, std::string_view written) {
    const char quote = IsWrappedIn(written, "'\"") ? written.front() : '\0';
    std::string value(quote != '\0' ? Unwrap(written) : written);
    // Outside legacy mode the gem doubles these backslashes, so that unescaping keeps them.
    if (quote == '"') {
      value = ReplaceAll(value, "\\n", legacy_linebreaks_ ? "\n" : "\\\\n");
      value = ReplaceAll(value, "\\r", legacy_linebreaks_ ? "\r" : "\\\\r");
    }
    if (quote != '\'') value = UnescapeAllButDollar(value);
    if (key == "DOTENV_LINEBREAK_MODE") legacy_linebreaks_ = value == "legacy";

    if (quote == '\'') return AddLiteral(builder_, key, value, begin, written);
    builder_.Begin(key, begin, OffsetOf(written, source_));
    Substitutions(builder_, written, value).Read();
    builder_.End(OffsetOf(written, source_) + written.size());
  }

  Builder& builder_;
  std::string_view source_;
  bool legacy_linebreaks_;
};

}  // namespace

void ParseRuby(Builder& builder) { RubyParser(builder).Parse(); }

}  // namespace dotenv::syntax
