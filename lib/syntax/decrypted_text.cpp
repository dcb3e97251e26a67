#include "syntax/decrypted_text.hpp"

#include <map>
#include <vector>

#include "text/chars.hpp"

namespace dotenv::syntax {
namespace {

using text::At;
using text::Slice;

class DecryptedTextParser {
 public:
  explicit DecryptedTextParser(Builder& builder) : builder_(builder), text_(builder.Source()) {
    PairBraces();
  }

  void Read(std::size_t pos, std::size_t end) {
    while (pos < end && !builder_.Broken()) {
      const std::size_t dollar = text::FindOrEnd(text_.substr(0, end), '$', pos);
      const bool escaped = dollar < end && IsEscaped(dollar);
      builder_.Text(Slice(text_, pos, dollar - (escaped ? 1 : 0)));
      if (dollar == end) return;
      pos = escaped ? KeepDollar(dollar) : ReadDollar(dollar);
    }
  }

 private:
  bool IsEscaped(std::size_t dollar) const { return dollar > 0 && text_[dollar - 1] == '\\'; }

  // Braces make a reference only if they hold something, and no brace but other references'.
  void PairBraces() {
    std::vector<std::size_t> open;
    for (std::size_t pos = 0; pos < text_.size(); ++pos) {
      if (text_[pos] == '{' && pos > 0 && text_[pos - 1] == '$' && !IsEscaped(pos - 1)) {
        open.push_back(pos - 1);
      } else if (text_[pos] == '}' && !open.empty() && open.back() + 2 < pos) {
        closing_braces_[open.back()] = pos;
        open.pop_back();
      } else if (text_[pos] == '{' || text_[pos] == '}') {
        open.clear();
      }
    }
  }

  std::size_t KeepDollar(std::size_t dollar) {
    builder_.Text(text_.substr(dollar, 1));
    return dollar + 1;
  }

  std::size_t ReadDollar(std::size_t dollar) {
    if (text::IsNameStart(At(text_, dollar + 1))) {
      const std::size_t end = text::SkipWhile(text_, dollar + 1, text::IsNameChar);
      builder_.Reference(Slice(text_, dollar + 1, end), dollar);
      return end;
    }
    const auto close = closing_braces_.find(dollar);
    if (close == closing_braces_.end()) return KeepDollar(dollar);
    ReadBraced(dollar, close->second);
    return close->second + 1;
  }

  void ReadBraced(std::size_t dollar, std::size_t close) {
    const std::size_t sign = text_.find_first_of("-+{}", dollar + 2);
    if (sign == close) return builder_.Reference(Slice(text_, dollar + 2, close), dollar);
    if (text_[sign] == '{') {
      builder_.Fail(dollar,
                    "The decrypted text of " + builder_.KeyName() +
                        " builds a name from another reference, which is not supported",
                    "write the name out, or put the ciphertext in single quotes if it is no name");
      return;
    }
    if (!builder_.Enter(dollar)) return;
    const bool colon = text_[sign - 1] == ':';
    const std::size_t reference = builder_.BeginWord(
        Slice(text_, dollar + 2, sign - (colon ? 1 : 0)),
        text_[sign] == '-' ? Operator::kDefault : Operator::kAlternate, colon, dollar);
    Read(sign + 1, close);
    builder_.EndWord(reference);
    builder_.Leave();
  }

  Builder& builder_;
  std::string_view text_;
  std::map<std::size_t, std::size_t> closing_braces_;  // by the offset of the dollar sign
};

}  // namespace

Document ParseDecrypted(std::string_view key, std::string_view text, const ParseOptions& options,
                        base::Arena& arena) {
  Document document;
  Builder builder(text, options, arena, document);
  builder.Begin(key, 0, 0);
  DecryptedTextParser(builder).Read(0, text.size());
  if (text.find(')', text.find("$(")) != text::kNpos) {
    builder.Warn(
        0,
        "The decrypted text of " + builder.KeyName() +
            " has a command, which dotenvx would run; here it stays as text",
        "put the ciphertext in single quotes if it is text, or the command in a plain key");
  }
  builder.End(text.size());
  return document;
}

}  // namespace dotenv::syntax
