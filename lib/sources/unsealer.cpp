#include "sources/unsealer.hpp"

#include <algorithm>
#include <functional>

#include "secrecy/key_pairs.hpp"
#include "syntax/sops.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::sources {
namespace {

using syntax::Seal;

std::vector<EncryptedFile::Entry> EntriesOf(const store::Source& source) {
  if (source.document.is_sops) return syntax::SopsEntries(source.text);
  std::vector<EncryptedFile::Entry> entries;
  for (const syntax::Statement& statement : source.document.statements) {
    if (statement.kind == syntax::StatementKind::kAssign)
      entries.push_back({statement.key, statement.literal});
  }
  return entries;
}

// The keys are views of one text, in its order. An entry's may start with a byte-order mark.
std::size_t IndexOf(const syntax::Statement& statement, const EncryptedFile& file) {
  const auto entry =
      std::partition_point(file.entries.begin(), file.entries.end(), [&](const auto& each) {
        return std::less_equal<>()(each.key.data() + each.key.size(), statement.key.data());
      });
  return static_cast<std::size_t>(entry - file.entries.begin());
}

}  // namespace

tl::expected<Unsealer::Unsealed, Unsealer::Failure> Unsealer::Unseal(
    const store::Source& source, const syntax::Statement& statement) {
  const auto fail = [&](const CipherFailure& failure) {
    return Fail(statement.IsEncrypted() ? "decrypt" : "verify", text::Abbreviate(statement.key),
                failure);
  };
  if (statement.seal == Seal::kStraySops) {
    return fail({"it is SOPS's ciphertext, but the file has no sops_mac line as SOPS writes it",
                 "a value cannot be copied out of its file, which must be in UTF-8; SOPS's YAML "
                 "and INI forms are not supported"});
  }
  const Opened& opened = Open(source);
  if (!opened.reader) return fail(opened.reader.error());
  last_public_key_.clear();
  auto text = (*opened.reader)(IndexOf(statement, opened.file));
  if (!text) return fail(text.error());
  const auto is_it = [this](std::string_view each) {
    return text::EqualsIgnoringCase(each, last_public_key_);
  };
  const auto& declared = opened.public_keys;
  return Unsealed{std::move(*text), last_public_key_,
                  !last_public_key_.empty() && !declared.empty() &&
                      std::none_of(declared.begin(), declared.end(), is_it)};
}

tl::expected<std::string, Unsealer::Failure> Unsealer::UnsealWhole(const store::Source& source) {
  const auto fail = [this](const CipherFailure& failure) {
    return Fail("decrypt", "this SOPS file", failure);
  };
  const auto lines = syntax::SopsJsonAsLines(source.text);
  if (!lines) return fail(lines.error());
  Opened opened;
  opened.file.format = EncryptedFormat::kSops;
  opened.file.entries = syntax::SopsEntries(*lines);
  Open(source, opened);
  if (!opened.reader) return fail(opened.reader.error());
  auto text = (*opened.reader)(0);
  if (!text) return fail(text.error());
  return std::move(*text);
}

std::optional<Error> Unsealer::CheckUnopened(const store::Source& source) {
  if (opened_.contains(&source)) return std::nullopt;
  const auto& reader = Open(source).reader;
  if (reader) return std::nullopt;
  Failure failure = Fail("verify", "this file", reader.error()).value();
  return failure.lacks_key ? std::nullopt : std::optional(std::move(failure.error));
}

const Unsealer::Opened& Unsealer::Open(const store::Source& source) {
  const auto [place, is_new] = opened_.try_emplace(&source);
  Opened& opened = place->second;
  if (!is_new) return opened;
  opened.file.format = source.document.is_sops ? EncryptedFormat::kSops : EncryptedFormat::kDotenvx;
  opened.file.entries = EntriesOf(source);
  for (const auto& [key, value] : opened.file.entries) {
    if (secrecy::IsPublicKeyName(key) && !value.empty()) opened.public_keys.push_back(value);
  }
  Open(source, opened);
  return opened;
}

// The format and the entries are filled in already.
void Unsealer::Open(const store::Source& source, Opened& opened) {
  if (decryptor_ == nullptr) {
    opened.reader = tl::make_unexpected(CipherFailure{
        .reason = "there is no decryptor, so no key was sought",
        .hint = "link DotEnv::Encryption, and set LoadOptions::decryptor to StandardDecryptor()",
        .lacks_key = true});
    return;
  }
  EncryptedFile& file = opened.file;
  if (source.is_file) file.path = source.path;
  for (const auto& [name, value] : context_.environment.Raw().Variables())
    file.environment.push_back({name, value});
  file.read_key_file = [this](const std::string& path) { return keys.ReadFile(path); };
  file.further_keys = [this, &file] { return keys.FurtherPlaces(file.path); };
  file.note_public_key = [this](std::string_view key) { last_public_key_ = key; };
  opened.reader = decryptor_->Open(file);
}

tl::unexpected<Unsealer::Failure> Unsealer::Fail(std::string_view action, std::string_view subject,
                                                 const CipherFailure& failure) {
  has_failed_ = decryptor_ != nullptr;
  return tl::make_unexpected(
      Failure{{.kind = ErrorKind::kSecurity,
               .message = text::Concat({"Cannot ", action, " ", subject, ": ", failure.reason}),
               .hint = failure.hint.empty() ? "check the decryptor's keys" : failure.hint},
              failure.lacks_key});
}

}  // namespace dotenv::sources
