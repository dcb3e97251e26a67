#include <algorithm>

#include "edit/edit_file.hpp"
#include "edit/key_pair.hpp"
#include "edit/obstacles.hpp"
#include "edit/quoting.hpp"
#include "edit/selection.hpp"
#include "secrecy/key_pairs.hpp"
#include "sources/unsealer.hpp"
#include "syntax/ciphertext.hpp"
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

Plan PlanValues(const Draft& draft, Selection& selection, const EditOptions& options) {
  if (auto refusal = selection.Refusal()) return tl::make_unexpected(std::move(*refusal));
  const store::Source& source = draft.Source();
  Obstacles obstacles(source, !options.case_sensitive_keys);
  std::vector<Plaintext> plan;
  for (std::size_t i = 0; i < source.document.statements.size(); ++i) {
    const Statement& statement = source.document.statements[i];
    if (statement.kind != syntax::StatementKind::kAssign || statement.IsEncrypted()) continue;
    const Parts parts = PartsOf(source.document, statement);
    const bool is_exempt = selection.IsAll() && (secrecy::IsPublicKeyName(statement.key) ||
                                                 statement.key.ends_with("_PLAIN"));
    bool single_quoted = source.text[statement.value_begin] == '\'';
    if (selection.Has(statement) && !is_exempt) {
      auto plaintext = Express(i, statement.key, parts, obstacles, source.text);
      if (plaintext) {
        single_quoted = plaintext->quote == "'";
        plan.push_back(std::move(*plaintext));
      } else {
        selection.LeaveAlone(i, "plain text", plaintext.error(),
                             "if part of it is secret, give that part a key of its own");
      }
    }
    obstacles.Note(statement, parts, single_quoted);
  }
  return plan;
}

Draft::Bytes AddPublicKey(const Draft& draft, std::string_view public_key) {
  const store::Source& source = draft.Source();
  for (const Statement& each : source.document.statements) {
    const Parts parts = PartsOf(source.document, each);
    if (!each.IsEncrypted() && !parts.empty() &&
        parts[0].text.starts_with(syntax::kDotenvxPrefix)) {
      return draft.Refuse(each.key, "beside a public key, its value would read as ciphertext",
                          "encrypt this key too");
    }
  }
  const std::string name = Concat({secrecy::kPublicKeyPrefix, KeySuffixOf(source.path)});
  // A file that was made from an example may have the name already, with no value.
  if (const std::size_t index = draft.IndexOf(name); index < source.document.statements.size()) {
    if (source.document.statements[index].IsLiteral()) return draft.Set(name, public_key);
    return draft.Refuse(name, "a public key must be written out", "put the key itself there");
  }
  return draft.PrependLines(
      Concat({"# Anyone may encrypt with this key. Its private key is in .env.keys.\n", name, "=\"",
              public_key, "\"\n\n"}));
}

// One edit, which may have to stop and start again to get a key pair in between.
class Encryption {
 public:
  using Planner = std::function<Plan(const Draft&, Selection&)>;

  Encryption(const std::vector<std::string>& keys, const EditOptions& options, Planner planner)
      : keys_(keys), options_(options), planner_(std::move(planner)) {}

  tl::expected<CipherEdit, LoadError> Run(const std::filesystem::path& file, Creation creation) {
    const auto attempt = [this](const Draft& draft) { return Attempt(draft); };
    auto edited = EditFile(file, options_, creation, attempt);
    if (edited && !keyless_file_.empty()) {
      auto pair = KeyPairFor(keyless_file_, !has_ciphertext_, options_);
      if (!pair) return tl::make_unexpected(std::move(pair.error()));
      if (pair->public_key.empty()) {
        return tl::make_unexpected(CannotEncrypt(
            keyless_file_,
            {"the file has ciphertext, but not the public key for it",
             "restore its DOTENV_PUBLIC_KEY line, or put its private key in .env.keys"}));
      }
      pair_ = std::move(*pair);
      edited = EditFile(file, options_, creation, attempt);
    }
    if (!edited) return tl::make_unexpected(std::move(edited.error()));
    result_.key_file = pair_.new_in;
    return std::move(result_);
  }

 private:
  Draft::Bytes Attempt(const Draft& draft) {
    const store::Source& source = draft.Source();
    Selection selection(draft, keys_, options_);
    const Plan plan = planner_(draft, selection);
    if (!plan) return tl::make_unexpected(plan.error());
    result_ = selection.result;
    if (plan->empty()) return draft.Unchanged();
    if (!options_.encryptor) {
      return tl::make_unexpected(CannotEncrypt(
          source.path,
          {"there is no encryptor",
           "link DotEnv::Encryption, and set EditOptions::encryptor to StandardEncryptor()"}));
    }
    const std::string_view own_key = PublicKeyIn(source);
    if (own_key.empty() && pair_.public_key.empty()) {
      const auto& statements = source.document.statements;
      has_ciphertext_ = std::any_of(statements.begin(), statements.end(),
                                    [](const Statement& each) { return each.IsEncrypted(); });
      keyless_file_ = source.path;
      return draft.Unchanged();
    }

    std::vector<Draft::Respelling> changes;
    for (const auto& [index, key, text, quote] : *plan) {
      const auto ciphertext =
          options_.encryptor->Encrypt(own_key.empty() ? pair_.public_key : own_key, text);
      if (!ciphertext) return tl::make_unexpected(CannotEncrypt(source.path, ciphertext.error()));
      changes.push_back({index, key, Concat({quote, *ciphertext, quote})});
      result_.changed.emplace_back(key);
    }
    const Draft::Respelling& first = changes.front();
    const auto encrypted = (first.index < source.document.statements.size()
                                ? draft.Respell(changes)
                                : draft.AddLines(Concat({first.key, "=", first.spelling, "\n"})))
                               .and_then([&](const auto& bytes) { return draft.Reopen(bytes); });
    if (!encrypted) return tl::make_unexpected(encrypted.error());
    if (own_key.empty()) return AddPublicKey(*encrypted, pair_.public_key);
    if (options_.decryptor) WarnIfUnreadable(encrypted->Source(), changes.front().index);
    return encrypted->Unchanged();
  }

  // The public key may have come with a file that was copied from another project.
  void WarnIfUnreadable(const store::Source& source, std::size_t index) {
    sources::LoadContext context(options_.limits, {{.environment = options_.environment}, {}});
    if (sources::Unsealer(options_.decryptor.get(), context, options_.private_key_files)
            .Unseal(source, source.document.statements[index]))
      return;
    result_.warnings.push_back(
        {.file = source.path,
         .kind = ErrorKind::kWarning,
         .message =
             "The private key for this file is not here, so only its holder can read these values",
         .hint = "that is fine if you were given the public key alone",
         .fatal = false});
  }

  const std::vector<std::string>& keys_;
  const EditOptions& options_;
  Planner planner_;
  std::string keyless_file_;
  bool has_ciphertext_ = false;
  KeyPair pair_;
  CipherEdit result_;
};

Plan PlanOneValue(const Draft& draft, const Selection& selection, std::string_view key,
                  std::string_view value) {
  if (auto refusal = selection.Refusal()) return tl::make_unexpected(std::move(*refusal));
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
  const auto plan = [&](const edit::Draft& draft, edit::Selection& selection) {
    return edit::PlanValues(draft, selection, options);
  };
  return edit::Encryption(keys, options, plan).Run(file, {});
}

tl::expected<CipherEdit, LoadError> SetEncryptedValue(const std::filesystem::path& file,
                                                      std::string_view key, std::string_view value,
                                                      const EditOptions& options) {
  const auto plan = [&](const edit::Draft& draft, const edit::Selection& selection) {
    return edit::PlanOneValue(draft, selection, key, value);
  };
  EditOptions without_private_key = options;
  without_private_key.decryptor = nullptr;
  const std::vector<std::string> no_keys;
  return edit::Encryption(no_keys, without_private_key, plan).Run(file, {.allowed = true});
}

}  // namespace dotenv
