#include "syntax/ciphertext.hpp"

#include <algorithm>
#include <optional>

#include "secrecy/key_pairs.hpp"
#include "syntax/dialects/common.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

// Long enough to be no word, and short enough for what a cut has left.
constexpr std::size_t kShortestBase64 = 24;

// What the value starts with, or nothing if no ciphertext could. It runs for every statement.
inline std::string_view SuspectStart(const Document& document, const Statement& statement) {
  const std::string_view start = statement.node_count == 0 ? statement.literal
                                 : document.nodes[statement.first_node].kind == NodeKind::kText
                                     ? document.nodes[statement.first_node].text
                                     : "";
  // Both prefixes start with "en" in some case, and a quote may stand before that.
  const char second = text::At(start, 1);
  const bool is_suspect = (second | 0x20) == 'n' || (second | 0x20) == 'e';
  return is_suspect && statement.kind == StatementKind::kAssign ? start : "";
}

}  // namespace

bool HasPublicKey(const Document& document) {
  return std::any_of(document.statements.begin(), document.statements.end(), [](const auto& each) {
    return secrecy::IsPublicKeyName(each.key) && !each.literal.empty();
  });
}

std::string_view BareCiphertext(std::string_view value) {
  return IsWrappedIn(value, "\"'`") ? Unwrap(value) : value;
}

bool LooksEncrypted(std::string_view value) {
  value = BareCiphertext(value);
  if (value.starts_with(kSopsPrefix)) return true;
  if (!value.starts_with(kDotenvxPrefix)) return false;
  value.remove_prefix(kDotenvxPrefix.size());
  // The first byte is 4, which starts an uncompressed point.
  return text::SkipWhile(value, 0, text::IsBase64Digit) >= kShortestBase64 && value[0] == 'B' &&
         value[1] >= 'A' && value[1] <= 'P';
}

void SealCiphertext(std::string_view source, Document& document) {
  std::optional<bool> has_public_key;
  std::vector<std::uint32_t> in_backticks;
  for (Statement& statement : document.statements) {
    std::string_view start = SuspectStart(document, statement);
    if (start.empty()) continue;
    const char quote = source[statement.value_begin];
    if (quote == '`') start = BareCiphertext(start);
    if (start.starts_with(kSopsPrefix)) {
      statement.seal = Seal::kStraySops;
    } else if (start.starts_with(kDotenvxPrefix)) {
      if (!has_public_key) has_public_key = HasPublicKey(document);
      if (!*has_public_key && !LooksEncrypted(start)) continue;
      statement.seal = quote == '\'' ? Seal::kDotenvx : Seal::kDotenvxTemplate;
    } else {
      continue;
    }
    if (quote == '`') in_backticks.push_back(statement.value_begin);
    // What follows the ciphertext is damage, which must not be dropped.
    statement.literal =
        statement.node_count == 0
            ? start
            : BareCiphertext(text::Slice(source, statement.value_begin, statement.value_end));
    statement.node_count = 0;
  }
  // To dotenvx, backticks are quotes.
  std::erase_if(document.diagnostics, [&](const Diagnostic& each) {
    return !each.fatal && std::binary_search(in_backticks.begin(), in_backticks.end(), each.offset);
  });
}

void WarnOfCiphertext(Builder& builder, const Document& document) {
  for (const Statement& statement : document.statements) {
    if (!LooksEncrypted(SuspectStart(document, statement))) continue;
    builder.Warn(statement.value_begin,
                 text::Abbreviate(statement.key) +
                     " is encrypted, and this dialect gives the ciphertext as its value",
                 "read the file in the native dialect, or set no_decrypt (--no-decrypt)");
  }
}

}  // namespace dotenv::syntax
