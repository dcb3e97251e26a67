#include "edit/obstacles.hpp"

#include <algorithm>

#include "eval/scope.hpp"
#include "secrecy/key_pairs.hpp"

namespace dotenv::edit {
namespace {

using syntax::Node;
using syntax::NodeKind;
using syntax::Operator;
using text::kNpos;

bool IsNameUse(const Node& part) { return part.kind == NodeKind::kReference; }

bool IsMisreadText(std::string_view text, bool in_word) {
  if (in_word) return text.find('$') != kNpos || text.ends_with('\\');
  return text.find("$(") != kNpos || text.find("${") != kNpos;
}

}  // namespace

Obstacles::Obstacles(const store::Source& source, bool ignore_case)
    : source_(source), last_index_(ignore_case), insertions_(ignore_case) {
  const auto& statements = source.document.statements;
  for (std::uint32_t i = 0; i < statements.size(); ++i) last_index_.Assign(statements[i].key, i);
}

std::string_view Obstacles::WhyNotDecryptable(std::size_t index, const Parts& parts) const {
  const std::uint32_t own = last_index_.Find(source_.document.statements[index].key);
  for (const Node& part : parts) {
    if (!IsNameUse(part)) continue;
    if (secrecy::HoldsDecryptionKey(part.text))
      return "it names a private key, which encrypted text cannot see";
    const std::uint32_t last = last_index_.Find(part.text);
    if (last != base::kNoId && last > index && last != own)
      return "it names a key that a later line defines, which encrypted text cannot see";
  }
  return "";
}

std::string_view Obstacles::WhyNotEncryptable(std::size_t index, const Parts& parts) const {
  const auto last_name = std::find_if(parts.rbegin(), parts.rend(), IsNameUse);
  std::size_t words_end = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Node& part = parts[i];
    if (part.kind == NodeKind::kText) {
      if (IsMisreadText(part.text, i < words_end))
        return "dotenvx would misread its $ or backslash";
      continue;
    }
    if (!IsNameUse(part) || part.op == Operator::kRequire)
      return "encrypted text can have no command, expression, ${NAME:?} or $ in a fallback";
    if (eval::IsBuiltInName(part.text) && last_index_.Find(part.text) == base::kNoId)
      return "it uses a built-in name, which dotenvx lacks";
    const Insertion allowed = i < words_end          ? Insertion::kAnywhere
                              : &part == &*last_name ? Insertion::kOnlyLast
                                                     : Insertion::kOutsideBraces;
    // Even a test for being set makes it stop.
    if (InsertionOf(part.text) > allowed) return "dotenvx would misread a value that it names";
    if (part.op != Operator::kNone) words_end = std::max<std::size_t>(words_end, part.jump);
  }
  return WhyNotDecryptable(index, parts);
}

void Obstacles::Note(const syntax::Statement& statement, const Parts& parts, bool single_quoted) {
  Insertion worst = InsertionOf(statement.key);
  for (const Node& part : parts) {
    Insertion each = IsNameUse(part) ? InsertionOf(part.text) : InsertionOfText(part.text);
    if (each == Insertion::kOnlyLast && !single_quoted) each = Insertion::kNowhere;
    worst = std::max(worst, each);
  }
  insertions_.Assign(statement.key, static_cast<std::uint32_t>(worst));
}

Obstacles::Insertion Obstacles::InsertionOfText(std::string_view text) {
  if (text.ends_with('\\') || text.ends_with('$') || text.find("\\$") != kNpos)
    return Insertion::kNowhere;
  Insertion insertion =
      text.find_first_of("${}") == kNpos ? Insertion::kAnywhere : Insertion::kOutsideBraces;
  for (std::size_t pos = text.find('$'); pos != kNpos; pos = text.find('$', pos + 1)) {
    // The first four mean something to JavaScript's `replace`.
    if (text::IsOneOf(text[pos + 1], "$&'`{")) return Insertion::kNowhere;
    if (text::IsNameStart(text[pos + 1])) insertion = Insertion::kOnlyLast;
  }
  return insertion;
}

Obstacles::Insertion Obstacles::InsertionOf(std::string_view name) const {
  const std::uint32_t known = insertions_.Find(name);
  return known == base::kNoId ? Insertion::kAnywhere : static_cast<Insertion>(known);
}

}  // namespace dotenv::edit
