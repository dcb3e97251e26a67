#include "eval/decryption.hpp"

#include "syntax/decrypted_text.hpp"
#include "syntax/sops.hpp"
#include "text/utf8.hpp"

namespace dotenv::eval {
namespace {

Error OtherKeyNotice(std::string_view key) {
  return store::AsNotice(
      {.message = text::Abbreviate(key) + " is encrypted to another pair than the file's public "
                                          "key, and needs that pair's private key",
       .hint = "if it was merged from before a rotation, run dotenvctl rotate before you drop the "
               "earlier key; if the public key is another file's, restore it"});
}

}  // namespace

tl::expected<std::span<const syntax::Node>, State> Decryption::NodesOf(
    const Definition& definition) {
  const syntax::Statement& statement = *definition.statement;
  const Site site{definition.source, statement.value_begin};
  auto unsealed = unsealer_.Unseal(load_.store.SourceOf(definition), statement);
  if (!unsealed && unsealed.error().lacks_key && load_.options.without_keys) {
    if (statement.IsEncrypted()) return tl::make_unexpected(State::kUnknown);
    // Only the MAC stands between SOPS's plain value and its text.
    unsealed = sources::Unsealer::Unsealed{syntax::UnescapeSops(statement.literal)};
  }
  if (!unsealed) {
    load_.log.Report(std::move(unsealed.error().error), site);
    return tl::make_unexpected(State::kFailed);
  }
  if (unsealed->is_for_other_key) load_.log.Report(OtherKeyNotice(statement.key), site);
  std::string_view text = load_.memory->arena.Copy(unsealed->text);
  if (load_.store.SourceOf(definition).document.is_sops) NoteUnparsed(statement.key, text, site);
  base::Table<syntax::Node>& nodes = node_tables_.emplace_front();
  if (statement.seal == syntax::Seal::kDotenvxTemplate) {
    syntax::Document document = syntax::ParseDecrypted(
        statement.key, text, {.max_nesting = load_.limits.max_nesting}, load_.memory->arena);
    for (const syntax::Diagnostic& each : document.diagnostics) {
      Error error{
          .kind = each.kind, .message = each.message, .hint = each.hint, .fatal = each.fatal};
      each.fatal ? load_.log.Report(std::move(error), site)
                 : load_.log.ReportExcusable(std::move(error), site);
    }
    if (document.statements.front().kind == syntax::StatementKind::kBroken)
      return tl::make_unexpected(State::kFailed);
    text = document.statements.front().literal;
    nodes = std::move(document.nodes);
  }
  if (nodes.empty()) nodes.push_back({.text = text});
  for (syntax::Node& node : nodes) node.offset = site.offset;
  return nodes;
}

void Decryption::NoteUnparsed(std::string_view key, std::string_view value, Site site) {
  const std::string kept = syntax::UnparsedInSopsLine(key, value);
  if (kept.empty()) return;
  load_.log.Report(
      store::AsNotice(
          {.message = text::Concat(
               {"SOPS takes this line as it is, so ", text::Abbreviate(key), " keeps its ", kept}),
           .hint = "if that is not meant, write the line as plain KEY=value with sops edit"}),
      site);
}

// On another machine nothing may override such a value, and its key may have been dropped by then.
void Decryption::AuditOverridden() {
  for (const Definition& definition : load_.store.NewDefinitions()) {
    const syntax::Statement& statement = *definition.statement;
    const Source& source = load_.store.SourceOf(definition);
    if (definition.evaluated || statement.seal < syntax::Seal::kDotenvx ||
        !unsealer_.HasOpened(source))
      continue;
    const Site site{definition.source, statement.value_begin};
    auto unsealed = unsealer_.Unseal(source, statement);
    if (unsealed && unsealed->is_for_other_key)
      load_.log.Report(OtherKeyNotice(statement.key), site);
    if (!unsealed && !unsealed.error().lacks_key)
      load_.log.Report(store::AsNotice(std::move(unsealed.error().error)), site);
  }
}

void Decryption::Finish() {
  if (load_.options.audit_ciphertext) AuditOverridden();
  const auto& sources = load_.store.sources;
  for (std::uint32_t id = load_.store.first_new_source; id < sources.size() && !load_.log.IsLost();
       ++id) {
    // Lines that were taken out of such a file would let lower layers show through.
    if (!sources[id]->document.is_sops) continue;
    auto error = unsealer_.CheckUnopened(*sources[id]);
    if (error) load_.log.Report(std::move(*error), {id, 0});
  }
  for (Error& warning : unsealer_.keys.warnings) load_.log.Report(std::move(warning));
}

}  // namespace dotenv::eval
