#include "cli/plain_secrets.hpp"

#include <algorithm>

#include "secrecy/key_pairs.hpp"
#include "secrecy/ledger.hpp"
#include "syntax/ciphertext.hpp"
#include "text/utf8.hpp"

namespace dotenv::cli {
namespace {

using syntax::Statement;

// What the line itself gives away of the value: all but its references and commands.
std::string WrittenOut(const store::Source& file, const Statement& statement) {
  if (statement.kind == syntax::StatementKind::kBroken)
    return std::string(text::Slice(file.text, statement.value_begin,
                                   std::max(statement.value_begin, statement.value_end)));
  // Some frameworks write this for no value.
  if (statement.node_count == 0)
    return std::string(statement.literal == "null" ? "" : statement.literal);
  std::string written;
  std::size_t message_end = 0;
  const auto nodes = file.document.NodesOf(statement);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i].op == syntax::Operator::kRequire)
      message_end = nodes[i].jump - statement.first_node;
    if (nodes[i].kind == syntax::NodeKind::kText && i >= message_end) written += nodes[i].text;
  }
  // Punctuation or a scheme alone gives nothing away, nor does a URL whose password is a reference.
  if (std::none_of(written.begin(), written.end(), text::IsAlnum) || written == "Bearer " ||
      written == "Basic ")
    return "";
  return text::ReplaceAll(written, ":@", "/");
}

const char* HintAt(const store::Source& file, const Statement& statement) {
  if (secrecy::HoldsDecryptionKey(statement.key)) return "move it to a key file that git ignores";
  if (file.document.is_sops) return "have the file's rule cover it, and encrypt it again with sops";
  return "run dotenvctl encrypt, with -f naming this file; if it is no secret, mark it @public or "
         "pass --exclude";
}

}  // namespace

std::vector<Error> FindPlainSecrets(const store::Source& file, const edit::Selection& selection,
                                    const std::vector<std::string>& secret_keys) {
  secrecy::Ledger ledger;
  ledger.DeclareAll(secret_keys);
  for (const Statement& each : file.document.statements) {
    if (syntax::HoldsCiphertext(each)) ledger.Declare(each.key);
  }
  std::vector<Error> found;
  for (Statement each : file.document.statements) {
    const std::string written = WrittenOut(file, each);
    if (each.kind == syntax::StatementKind::kBroken) each.kind = syntax::StatementKind::kAssign;
    if (syntax::HoldsCiphertext(each) || !selection.HasToEncrypt(each) ||
        text::IsAllSpace(written) || !ledger.HidesValue(each.key, written))
      continue;
    found.push_back(
        file.Locate({.kind = ErrorKind::kSecurity,
                     .message = text::Abbreviate(each.key) + " is secret, but is in the clear",
                     .hint = HintAt(file, each)},
                    each.value_begin));
  }
  return found;
}

}  // namespace dotenv::cli
