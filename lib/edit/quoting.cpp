#include "edit/quoting.hpp"

#include <algorithm>

#include "sources/standalone_file.hpp"
#include "syntax/ciphertext.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::edit {
namespace {

using namespace text;

struct Quoting {
  std::string_view quote;
  std::string_view backslashed{};  // the characters that get a backslash
  std::string_view own_quote{};    // how the quote itself is written, if not by that rule
  bool one_line = false;
};

constexpr Quoting kQuotings[] = {
    {.quote = "'", .one_line = true},
    {"\"", "\\\"$\n\r"},
    {"\"", "\\\"\n\r"},
    {"\"", "\n\r"},
    {"\"", "\\\n\r\v\f"},
    {"'"},
    {"\"", "\\\"$`"},
    {"\"", "\\\"$"},
    {"\""},
    {"`"},
    {.quote = "'", .own_quote = "''"},
    {"'", "\\'"},
    {"'", "'"},
    {""},
    {"", "$"},
    {"", "\\$"},
};

bool NeedsNoQuotes(std::string_view value) {
  return SkipWhile(value, 0, [](char c) { return IsKeyChar(c) || IsOneOf(c, "/:@%+,="); }) ==
         value.size();
}

std::string Quote(std::string_view value, const Quoting& quoting) {
  std::string inner = Backslashed(value, quoting.backslashed);
  if (!quoting.own_quote.empty()) inner = ReplaceAll(inner, quoting.quote, quoting.own_quote);
  return Concat({quoting.quote, inner, quoting.quote});
}

std::vector<std::string> Spellings(std::string_view value) {
  std::vector<std::string> spellings;
  if (NeedsNoQuotes(value)) spellings.emplace_back(value);
  for (const Quoting& quoting : kQuotings) {
    if (quoting.one_line && value.find_first_of("\n\r") != kNpos) continue;
    std::string spelling = Quote(value, quoting);
    if (std::find(spellings.begin(), spellings.end(), spelling) == spellings.end()) {
      spellings.push_back(std::move(spelling));
    }
  }
  return spellings;
}

}  // namespace

std::string Backslashed(std::string_view text, std::string_view characters) {
  std::string escaped;
  for (const char c : text) {
    const bool is_special = IsOneOf(c, characters);
    const std::size_t control = is_special ? std::string_view("\n\r\v\f").find(c) : kNpos;
    if (is_special) escaped += '\\';
    escaped += control == kNpos ? c : "nrvf"[control];
  }
  return escaped;
}

bool Assigns(const syntax::Statement& statement, std::string_view key, std::string_view value) {
  // Ciphertext is written as it is, and stays ciphertext.
  return statement.kind == syntax::StatementKind::kAssign && statement.node_count == 0 &&
         (!statement.IsEncrypted() || syntax::LooksEncrypted(value)) && statement.key == key &&
         statement.literal == value;
}

std::vector<std::string> ExactSpellings(std::string_view key, std::string_view value,
                                        Dialect dialect, bool first_only) {
  std::vector<std::string> exact;
  std::vector<std::string> with_warnings;
  for (std::string& spelling : Spellings(value)) {
    // Twice, because a quote that is right at the end of a file may swallow a line that follows.
    const std::string line = Concat({key, "=", spelling, Terminator(dialect)});
    const auto source = sources::ParseAlone("", line + line, dialect, Encoding::kUtf8, {});
    const auto& statements = source->document.statements;
    if (statements.size() != 2 || !Assigns(statements[0], key, value) ||
        !Assigns(statements[1], key, value) || sources::HasSyntaxErrors(*source)) {
      continue;
    }
    (source->document.diagnostics.empty() ? exact : with_warnings).push_back(std::move(spelling));
    if (first_only && !exact.empty()) break;
  }
  exact.insert(exact.end(), with_warnings.begin(), with_warnings.end());
  return exact;
}

Error Inexpressible(std::string_view key, Dialect dialect) {
  const bool key_is_fine = !ExactSpellings(key, "x", dialect, true).empty();
  return {.kind = ErrorKind::kParse,
          .message = Concat({"The ", ToString(dialect), " dialect cannot express the ",
                             key_is_fine ? "value of " : "key ", Abbreviate(key)}),
          .hint = key_is_fine ? "encode the value, as with base64, or choose another dialect"
                              : "use a name of letters, digits and _",
          .key = Abbreviate(key)};
}

}  // namespace dotenv::edit
