#include "edit/keyring.hpp"
#include "edit/obstacles.hpp"
#include "edit/public_key.hpp"
#include "edit/quoting.hpp"
#include "edit/selection.hpp"
#include "secrecy/key_pairs.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace edit {
namespace {

using syntax::Statement;
using text::Concat;

// A text to encrypt for a statement, and the quote around its ciphertext.
struct Plaintext {
  std::size_t index;
  std::string_view key;
  std::string text;
  std::string_view quote;
};
using Plan = tl::expected<std::vector<Plaintext>, LoadError>;
using Expressed = tl::expected<Plaintext, std::string_view>;

// In single quotes the text is final.
Expressed ExpressLiteral(std::size_t index, std::string_view key, std::string_view value) {
  if (secrecy::IsPublicKeyName(key)) return tl::make_unexpected("it is the public key");
  if (text::FindInvalidUtf8(value) != text::kNpos || value.find('\0') != text::kNpos)
    return tl::make_unexpected("dotenvx takes only UTF-8 text with no NUL");
  return Plaintext{index, key, std::string(value), "'"};
}

Expressed Express(std::size_t index, std::string_view key, const Parts& parts,
                  const Obstacles& obstacles, std::string_view source) {
  if (const auto literal = LiteralOf(parts)) return ExpressLiteral(index, key, *literal);
  if (const auto obstacle = obstacles.WhyNotEncryptable(index, parts); !obstacle.empty())
    return tl::make_unexpected(obstacle);
  // dotenvx does not expand decrypted text that starts like ciphertext.
  auto text = TextToEncrypt(UnlikeCiphertext(parts), source);
  if (!text) return tl::make_unexpected("dotenvx would misread a backslash or brace in it");
  return Plaintext{index, key, std::move(*text), "\""};
}

Plan PlanValues(const Draft& draft, const Selection& selection, const EditOptions& options,
                CipherEdit& result) {
  if (auto refusal = selection.Refusal(draft, result))
    return tl::make_unexpected(std::move(*refusal));
  const store::Source& source = draft.Source();
  Obstacles obstacles(source, !options.case_sensitive_keys);
  std::vector<Plaintext> plan;
  for (std::size_t i = 0; i < source.document.statements.size(); ++i) {
    const Statement& statement = source.document.statements[i];
    if (statement.kind != syntax::StatementKind::kAssign || statement.IsEncrypted()) continue;
    const Parts parts = PartsOf(source.document, statement);
    bool single_quoted = source.text[statement.value_begin] == '\'';
    if (selection.HasToEncrypt(statement)) {
      auto plaintext = Express(i, statement.key, parts, obstacles, source.text);
      if (plaintext) {
        single_quoted = plaintext->quote == "'";
        plan.push_back(std::move(*plaintext));
      } else {
        result.left_alone.push_back(
            LeftAlone(source, statement, "plain text", plaintext.error(),
                      "if part of it is secret, give that part a key of its own"));
      }
    }
    obstacles.Note(statement, parts, single_quoted);
  }
  return plan;
}

// The file's own, unless its ciphertext shows that to be wrong. A file with none gets that of the
// key which opens its ciphertext, or else a new pair: a pair that another file has would let each
// one's key open both.
tl::expected<std::string, LoadError> ChoosePublicKey(const store::Source& source,
                                                     Keyring& keyring) {
  std::string own(PublicKeyIn(source));
  bool has_ciphertext = false;
  std::string_view readable;
  for (const Statement& statement : source.document.statements) {
    if (!statement.IsEncrypted()) continue;
    has_ciphertext = true;
    const auto opened = keyring.Decrypt(source, statement);
    if (!opened || opened->public_key.empty()) continue;
    if (own.empty() || text::EqualsIgnoringCase(own, opened->public_key)) return opened->public_key;
    readable = statement.key;
  }
  if (!readable.empty()) {
    return tl::make_unexpected(keyring.CannotEncrypt(
        {Concat({"the file's public key is not that of the private key which opens ",
                 text::Abbreviate(readable), ", so that key could not read the new value"}),
         "restore the file's DOTENV_PUBLIC_KEY line, or give the file a new pair with dotenvctl "
         "rotate"}));
  }
  if (!own.empty()) return own;
  if (!has_ciphertext) return keyring.MakePair();
  return tl::make_unexpected(keyring.CannotEncrypt(
      {"the file has ciphertext, but not the public key for it",
       "restore its DOTENV_PUBLIC_KEY line, or put its private key in .env.keys"}));
}

bool IsPrivateKeyOf(std::string_view public_key, const Plaintext& plaintext,
                    const EditOptions& options) {
  bool is_it = false;
  if (!secrecy::IsPrivateKeyName(plaintext.key)) return false;
  secrecy::ForEachListedKey(plaintext.text, [&](std::string_view key) {
    is_it = is_it ||
            text::EqualsIgnoringCase(options.encryptor->PublicKeyOf(key).value_or(""), public_key);
  });
  return is_it;
}

Draft::Bytes CarryOut(const Plan& plan, const Draft& draft, Keyring& keyring,
                      const EditOptions& options) {
  if (!plan) return tl::make_unexpected(plan.error());
  if (plan->empty()) return draft.Unchanged();
  const store::Source& source = draft.Source();
  const auto public_key = ChoosePublicKey(source, keyring);
  if (!public_key) return tl::make_unexpected(public_key.error());

  std::vector<Draft::Respelling> changes;
  for (const Plaintext& each : *plan) {
    const auto ciphertext = keyring.Encrypt(*public_key, each.text);
    if (!ciphertext) return tl::make_unexpected(ciphertext.error());
    if (IsPrivateKeyOf(*public_key, each, options)) {
      return draft.Refuse(each.key, "it is the file's own private key, which would be locked in",
                          "move it to .env.keys");
    }
    changes.push_back({each.index, each.key, Concat({each.quote, *ciphertext, each.quote})});
    keyring.result.changed.emplace_back(each.key);
  }
  const Draft::Respelling& first = changes.front();
  auto bytes = first.index < source.document.statements.size()
                   ? draft.Respell(changes)
                   : draft.AddLines(Concat({first.key, "=", first.spelling, "\n"}));
  return WithPublicKey(draft, std::move(bytes), *public_key);
}

// The public key may have come with a file that was copied from another project.
void WarnIfUnreadable(const store::Source& source, Keyring& keyring) {
  if (PublicKeyIn(source).empty() || keyring.HasPrivateKeyOf(PublicKeyIn(source))) return;
  keyring.result.warnings.push_back(
      {.file = source.path,
       .kind = ErrorKind::kWarning,
       .message =
           "The private key for this file is not here, so only its holder can read these values",
       .hint = "that is fine if you were given the public key alone",
       .fatal = false});
}

Plan PlanOneValue(const Draft& draft, const EditOptions& options, std::string_view key,
                  std::string_view value) {
  if (auto refusal = RefusalOfFile(draft, options)) return tl::make_unexpected(std::move(*refusal));
  const store::Source& source = draft.Source();
  const std::size_t index = draft.IndexOf(key);
  if (index < source.document.statements.size()) key = source.document.statements[index].key;
  if (ExactSpellings(key, "", Dialect::kNative, true).empty())
    return tl::make_unexpected(LoadError{{Inexpressible(key, Dialect::kNative)}});
  auto plaintext = ExpressLiteral(index, key, value);
  if (!plaintext) {
    return draft.Refuse(key, Concat({"it cannot be encrypted, because ", plaintext.error()}),
                        "encode the value, as with base64, or set it without encryption");
  }
  return std::vector{std::move(*plaintext)};
}

}  // namespace
}  // namespace edit

tl::expected<CipherEdit, LoadError> EncryptValues(const std::filesystem::path& file,
                                                  const std::vector<std::string>& keys,
                                                  const EditOptions& options) {
  return edit::Keyring::Edit(
      file, options, {}, [&](const edit::Draft& draft, edit::Keyring& keyring) {
        const edit::Selection selection(keys, options);
        auto bytes = edit::CarryOut(edit::PlanValues(draft, selection, options, keyring.result),
                                    draft, keyring, options);
        if (options.decryptor && !keyring.result.changed.empty())
          edit::WarnIfUnreadable(draft.Source(), keyring);
        return bytes;
      });
}

tl::expected<CipherEdit, LoadError> SetEncryptedValue(const std::filesystem::path& file,
                                                      std::string_view key, std::string_view value,
                                                      const EditOptions& options) {
  return edit::Keyring::Edit(file, options, {.allowed = true},
                             [&](const edit::Draft& draft, edit::Keyring& keyring) {
                               return edit::CarryOut(edit::PlanOneValue(draft, options, key, value),
                                                     draft, keyring, options);
                             });
}

}  // namespace dotenv
