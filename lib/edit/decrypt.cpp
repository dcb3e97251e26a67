#include "base/failure.hpp"
#include "edit/keyring.hpp"
#include "edit/obstacles.hpp"
#include "edit/selection.hpp"
#include "syntax/decrypted_text.hpp"

namespace dotenv {
namespace edit {
namespace {

tl::expected<std::string, std::string_view> SpellDecrypted(std::size_t index,
                                                           const syntax::Statement& statement,
                                                           std::string_view text,
                                                           const Obstacles& obstacles) {
  constexpr std::string_view kNoSpelling = "the native format has no spelling for its text";
  base::Arena arena;
  Parts parts = PartsOf(text);
  if (statement.seal == syntax::Seal::kDotenvxTemplate) {
    const syntax::Document document = syntax::ParseDecrypted(statement.key, text, {}, arena);
    if (document.statements.front().kind == syntax::StatementKind::kBroken)
      return tl::make_unexpected(kNoSpelling);
    parts = PartsOf(document, document.statements.front());
  }
  if (const auto obstacle = obstacles.WhyNotDecryptable(index, parts); !obstacle.empty())
    return tl::make_unexpected(obstacle);
  auto spelling = NativeSpelling(statement.key, UnlikeCiphertext(std::move(parts)));
  if (!spelling) return tl::make_unexpected(kNoSpelling);
  return std::move(*spelling);
}

Draft::Bytes DecryptDraft(const Draft& draft, const std::vector<std::string>& keys,
                          const EditOptions& options, Keyring& keyring) {
  const Selection selection(keys, options);
  if (auto refusal = selection.Refusal(draft, keyring.result))
    return tl::make_unexpected(std::move(*refusal));
  const store::Source& source = draft.Source();
  const Obstacles obstacles(source, !options.case_sensitive_keys);
  std::vector<Draft::Respelling> changes;
  for (std::size_t i = 0; i < source.document.statements.size(); ++i) {
    const syntax::Statement& statement = source.document.statements[i];
    if (!statement.IsEncrypted() || !selection.Has(statement)) continue;
    auto text = keyring.Decrypt(source, statement);
    if (!text) return base::FailWith(std::move(text.error()));
    if (auto spelling = SpellDecrypted(i, statement, text->text, obstacles)) {
      changes.push_back({i, statement.key, std::move(*spelling)});
      keyring.result.changed.emplace_back(statement.key);
    } else {
      keyring.result.left_alone.push_back(LeftAlone(
          source, statement, "encrypted", spelling.error(), "dotenvctl get shows its value"));
    }
  }
  return draft.Respell(changes);
}

}  // namespace
}  // namespace edit

tl::expected<CipherEdit, LoadError> DecryptValues(const std::filesystem::path& file,
                                                  const std::vector<std::string>& keys,
                                                  const EditOptions& options) {
  return edit::Keyring::Edit(file, options, {},
                             [&](const edit::Draft& draft, edit::Keyring& keyring) {
                               return edit::DecryptDraft(draft, keys, options, keyring);
                             });
}

}  // namespace dotenv
