// The dotenvy crate. It first joins lines while a quote is open, and then reads each statement much
// as a shell would. The two passes disagree about backslashes in single quotes. The environment
// comes before the file, and a name without braces has no underscore.

#include "syntax/dialects/common.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

struct Extent {
  std::size_t end;           // before any comment and the newline
  std::size_t open = kNpos;  // what was left open at the end of the file
};

// A comment needs an odd number of blanks before it, or it is left for the second pass.
Extent FindStatementEnd(std::string_view source, std::size_t pos) {
  char quote = 0;
  std::size_t open = kNpos;
  bool after_blank = false;
  while (pos < source.size()) {
    const auto [c, size] = CharacterAt(source, pos);
    if (quote == 0 && (c == '\n' || (c == '#' && after_blank))) return {pos};
    if (c == '\\') {
      if (pos + 1 == source.size()) return {source.size(), quote != 0 ? open : pos};
      if (quote == 0 && source[pos + 1] == '\n') return {pos + 1};
      pos += CharacterAt(source, pos + 1).size;
    } else if (quote == 0 && (c == '"' || c == '\'')) {
      quote = static_cast<char>(c);
      open = pos;
    } else if (c == static_cast<char32_t>(quote)) {
      quote = 0;
    }
    after_blank = quote == 0 && !after_blank && c != '\r' && IsUnicodeSpace(c);
    pos += size;
  }
  return {pos, quote != 0 ? open : after_blank ? pos - 1 : kNpos};
}

class StatementReader {
 public:
  StatementReader(Builder& builder, std::size_t begin, std::size_t end)
      : builder_(builder),
        text_(TrimEndCharacters(builder.Source().substr(0, end), IsUnicodeSpace)),
        begin_(begin),
        pos_(begin) {}

  // `open` is where the first pass found something left open, or `npos`.
  void Read(std::size_t open) {
    std::string_view key = ReadKey();
    if (key == "export" && At(text_, pos_) != '=') key = ReadKey();
    if (key.empty() || At(text_, pos_) != '=') {
      builder_.Fail(begin_,
                    "Expected a key of letters, digits, _ and ., and then =", kAssignmentHint);
      return;
    }
    const std::size_t after_equals = pos_ + 1;
    pos_ = SkipCharacters(text_, after_equals, IsUnicodeSpace);
    if (At(text_, pos_) == '#') {
      pos_ = after_equals;
      text_ = text_.substr(0, pos_);
    }
    builder_.Begin(key, begin_, pos_);
    if (open != kNpos) {
      builder_.Fail(open, "The file ends inside a quote, an escape or blanks",
                    "close the quote, and end the file with a newline");
    }
    while (!builder_.Broken() && pos_ < text_.size() && ReadPiece()) {
    }
    if (quote_ != 0 && !builder_.Broken()) FailUnterminated(builder_, quote_offset_);
    builder_.End(builder_.Broken() ? text_.size() : pos_);
  }

 private:
  std::string_view ReadKey() {
    if (!IsNameStart(At(text_, pos_))) return "";
    const std::string_view key = Slice(text_, pos_, SkipWhile(text_, pos_, IsDottedNameChar));
    pos_ = SkipCharacters(text_, pos_ + key.size(), IsUnicodeSpace);
    return key;
  }

  // False at the value's end.
  bool ReadPiece() {
    const char c = text_[pos_];
    if (quote_ != 0 ? c == quote_ : c == '"' || c == '\'') {
      quote_ = quote_ != 0 ? '\0' : c;
      quote_offset_ = pos_++;
    } else if (quote_ != '\'' && c == '$') {
      ReadReference();
    } else if (quote_ != '\'' && c == '\\') {
      ReadEscape();
    } else if (quote_ == 0 && IsBlank(c)) {
      const std::size_t rest = SkipWhile(text_, pos_, IsBlank);
      return At(text_, rest) != '#' &&
             builder_.Fail(rest, "Unexpected text after a space", "put the value in quotes");
    } else {
      builder_.Text(text_.substr(pos_++, 1));
    }
    return true;
  }

  void ReadEscape() {
    const char next = At(text_, pos_ + 1);
    if (IsOneOf(next, "\\'\"$ n")) {
      builder_.Char(next == 'n' ? '\n' : next);
    } else if (pos_ + 1 < text_.size()) {
      builder_.Fail(pos_, "Unknown escape", "double the backslash, or use single quotes");
    }
    pos_ = std::min(pos_ + 2, text_.size());
  }

  void ReadReference() {
    const std::size_t dollar = pos_;
    if (At(text_, dollar + 1) == '{') {
      const std::size_t close = text_.find('}', dollar);
      if (close == kNpos) {
        builder_.Fail(dollar, "Missing closing brace in variable reference", "add the }");
        return;
      }
      builder_.Reference(Slice(text_, dollar + 2, close), dollar);
      pos_ = close + 1;
      return;
    }
    pos_ = SkipCharacters(text_, dollar + 1, IsLetterOrNumber);
    builder_.Reference(Slice(text_, dollar + 1, pos_), dollar);
    // The character that ends the name is plain text, even a quote or a space.
    if (pos_ < text_.size() && text_[pos_] != '$') builder_.Text(text_.substr(pos_++, 1));
  }

  Builder& builder_;
  std::string_view text_;
  std::size_t begin_;
  std::size_t pos_;
  char quote_ = 0;
  std::size_t quote_offset_ = 0;
};

}  // namespace

void ParseDotenvy(Builder& builder) {
  const std::string_view source = builder.Source();
  for (std::size_t pos = 0; pos < source.size();) {
    const std::size_t line_end = LineEnd(source, pos);
    const std::size_t begin = SkipCharacters(source.substr(0, line_end), pos, IsUnicodeSpace);
    if (At(source, begin) == '#') {
      pos = line_end + 1;
      continue;
    }
    const auto [end, open] = FindStatementEnd(source, pos);
    if (begin < line_end) {
      StatementReader(builder, begin, end).Read(open);
    } else if (open != kNpos) {
      builder.Fail(open, "The file ends inside blanks", "end the file with a newline");
    }
    pos = LineEnd(source, end) + 1;
  }
}

}  // namespace dotenv::syntax
