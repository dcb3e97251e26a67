#include "base/failure.hpp"
#include "edit/keyring.hpp"
#include "edit/public_key.hpp"
#include "edit/selection.hpp"
#include "secrecy/key_pairs.hpp"

namespace dotenv {
namespace edit {
namespace {

// The quotes decide whether references are expanded, so they stay.
std::string InSameQuotes(const store::Source& source, const syntax::Statement& statement,
                         std::string_view text) {
  std::string_view quote = std::string_view(source.text).substr(statement.value_begin, 1);
  if (quote.find_first_of("'\"`") == text::kNpos) quote = "";
  return text::Concat({quote, text, quote});
}

Draft::Bytes RotateDraft(const Draft& draft, const EditOptions& options, Keyring& keyring) {
  if (auto refusal = RefusalOfFile(draft, options)) return tl::make_unexpected(std::move(*refusal));
  const store::Source& source = draft.Source();
  const auto public_key = keyring.MakePair();
  if (!public_key) return tl::make_unexpected(public_key.error());

  std::vector<Draft::Respelling> changes;
  for (std::size_t i = 0; i < source.document.statements.size(); ++i) {
    const syntax::Statement& statement = source.document.statements[i];
    if (secrecy::IsPublicKeyName(statement.key) && statement.IsLiteral() &&
        !statement.literal.empty()) {
      changes.push_back({i, statement.key, InSameQuotes(source, statement, *public_key)});
    }
    if (!statement.IsEncrypted()) continue;
    auto opened = keyring.Decrypt(source, statement);
    if (!opened) return base::FailWith(std::move(opened.error()));
    const auto ciphertext = keyring.Encrypt(*public_key, opened->text);
    if (!ciphertext) return tl::make_unexpected(ciphertext.error());
    changes.push_back({i, statement.key, InSameQuotes(source, statement, *ciphertext)});
    keyring.result.changed.emplace_back(statement.key);
  }
  if (changes.empty())
    return draft.Refuse("the file", "it is not encrypted, so it has no pair to replace",
                        "use dotenvctl encrypt");
  return WithPublicKey(draft, draft.Respell(changes), *public_key);
}

}  // namespace
}  // namespace edit

tl::expected<CipherEdit, LoadError> RotateKeys(const std::filesystem::path& file,
                                               const EditOptions& options) {
  return edit::Keyring::Edit(file, options, {},
                             [&](const edit::Draft& draft, edit::Keyring& keyring) {
                               return edit::RotateDraft(draft, options, keyring);
                             });
}

}  // namespace dotenv
