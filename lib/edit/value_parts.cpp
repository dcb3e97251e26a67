#include "edit/value_parts.hpp"

#include <algorithm>

#include "edit/quoting.hpp"
#include "sources/standalone_file.hpp"
#include "syntax/ciphertext.hpp"
#include "syntax/decrypted_text.hpp"

namespace dotenv::edit {
namespace {

using syntax::Node;
using syntax::NodeKind;
using syntax::Operator;
using text::Concat;

bool IsSamePart(const Node& a, const Node& b) {
  return a.kind == b.kind && a.text == b.text && a.op == b.op &&
         (a.op == Operator::kNone || (a.empty_is_unset == b.empty_is_unset && a.jump == b.jump));
}

bool HasJustThese(const syntax::Document& document, const Parts& parts) {
  if (document.statements.size() != 1) return false;
  const syntax::Statement& statement = document.statements.front();
  const Parts read = PartsOf(document, statement);
  return statement.kind == syntax::StatementKind::kAssign &&
         std::equal(read.begin(), read.end(), parts.begin(), parts.end(), IsSamePart);
}

// What it cannot write is left out, so that the result reads differently.
template <typename NeedsNoBraces>
std::string WriteParts(const Parts& parts, std::string_view backslashed,
                       NeedsNoBraces needs_no_braces) {
  std::string written;
  std::vector<std::size_t> word_ends;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Node& part = parts[i];
    if (part.kind == NodeKind::kText) {
      written += Backslashed(part.text, backslashed);
    } else if (part.kind == NodeKind::kReference && part.op != Operator::kNone) {
      written += Concat({"${", part.text, part.empty_is_unset ? ":" : "",
                         part.op == Operator::kDefault ? "-" : "+"});
      word_ends.push_back(part.jump);
    } else if (part.kind == NodeKind::kReference) {
      const bool is_bare = word_ends.empty() && needs_no_braces(part);
      written += Concat({is_bare ? "$" : "${", part.text, is_bare ? "" : "}"});
    }
    for (; !word_ends.empty() && word_ends.back() == i + 1; word_ends.pop_back()) written += '}';
  }
  return written;
}

}  // namespace

Parts PartsOf(const syntax::Document& document, const syntax::Statement& statement) {
  if (statement.node_count == 0) return PartsOf(statement.literal);
  const auto nodes = document.NodesOf(statement);
  Parts parts(nodes.begin(), nodes.end());
  for (Node& part : parts) {
    if (part.op != Operator::kNone) part.jump -= statement.first_node;
  }
  return parts;
}

Parts PartsOf(std::string_view literal) {
  return literal.empty() ? Parts() : Parts{Node{.text = literal}};
}

std::optional<std::string_view> LiteralOf(const Parts& parts) {
  if (parts.empty()) return "";
  const bool is_text = parts.size() == 1 && parts.front().kind == NodeKind::kText;
  return is_text ? std::optional(parts.front().text) : std::nullopt;
}

Parts UnlikeCiphertext(Parts parts) {
  if (parts.empty() || parts.front().kind != NodeKind::kText) return parts;
  const std::string_view start = parts.front().text;
  if (!start.starts_with(syntax::kDotenvxPrefix) && !start.starts_with(syntax::kSopsPrefix))
    return parts;
  parts.insert(parts.begin(), {.kind = NodeKind::kReference,
                               .op = Operator::kAlternate,
                               .empty_is_unset = true,
                               .text = "_"});
  for (Node& part : parts) ++part.jump;
  return parts;
}

std::optional<std::string> NativeSpelling(std::string_view key, const Parts& parts) {
  if (const auto literal = LiteralOf(parts)) {
    auto spellings = ExactSpellings(key, *literal, Dialect::kNative, true);
    return spellings.empty() ? std::nullopt : std::optional(std::move(spellings.front()));
  }
  std::string spelling =
      Concat({"\"", WriteParts(parts, "\\\"$\n\r", [](const Node&) { return false; }), "\""});
  const auto source = sources::ParseAlone("", Concat({key, "=", spelling, "\n"}), Dialect::kNative,
                                          Encoding::kUtf8, {});
  return HasJustThese(source->document, parts) ? std::optional(std::move(spelling)) : std::nullopt;
}

std::optional<std::string> TextToEncrypt(const Parts& parts, std::string_view source) {
  // dotenvx would take an escaped `\$NAME` for the reference `$NAME` that follows it.
  const bool has_dollar = std::any_of(parts.begin(), parts.end(), [](const Node& part) {
    return part.text.find('$') != text::kNpos;
  });
  for (const bool keeps_bare_names : {!has_dollar, false}) {
    std::string written = WriteParts(parts, "$", [&](const Node& part) {
      return keeps_bare_names && text::IsNameStart(text::At(source, part.offset + 1));
    });
    base::Arena arena;
    if (HasJustThese(syntax::ParseDecrypted("", written, {}, arena), parts)) return written;
  }
  return std::nullopt;
}

}  // namespace dotenv::edit
