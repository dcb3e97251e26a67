#include "sources/unsealer.hpp"

#include <algorithm>
#include <functional>

#include "base/wipe.hpp"
#include "host/directory.hpp"
#include "syntax/sops.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"
#include "text/utf8.hpp"

namespace dotenv::sources {
namespace {

using syntax::Seal;

Error CannotUnseal(std::string_view action, std::string_view subject,
                   const CipherFailure& failure) {
  return {.kind = ErrorKind::kSecurity,
          .message = text::Concat({"Cannot ", action, " ", subject, ": ", failure.reason}),
          .hint = failure.hint.empty() ? "check the decryptor's keys" : failure.hint};
}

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

std::string WhyUnread(const host::Failure& failure) {
  if (failure.fault == host::Fault::kMissing) return "not found";
  if (failure.fault == host::Fault::kTooLarge) return "larger than max_file_size";
  return failure.fault == host::Fault::kTimedOut ? "not written within fifo_timeout"
                                                 : failure.reason;
}

// PowerShell's redirection writes UTF-16. A key is ASCII, so it can be had without a copy.
void NarrowInPlace(std::string& bytes) {
  if (text::DetectEncoding(bytes, Encoding::kAuto) == Encoding::kUtf8) return;
  const auto end = std::remove_if(bytes.begin(), bytes.end(),
                                  [](char c) { return c == '\0' || !text::IsAscii(c); });
  std::fill(end, bytes.end(), '\n');
}

}  // namespace

Unsealer::~Unsealer() {
  opened_.clear();
  for (auto& [path, text] : private_key_files_) {
    if (text) base::Wipe(*text);
  }
}

tl::expected<std::string, Error> Unsealer::Unseal(const store::Source& source,
                                                  const syntax::Statement& statement) {
  const auto fail = [&](const CipherFailure& failure) {
    return tl::make_unexpected(CannotUnseal(statement.IsEncrypted() ? "decrypt" : "verify",
                                            text::Abbreviate(statement.key), failure));
  };
  if (statement.seal == Seal::kStraySops) {
    return fail({"it is SOPS's ciphertext, but the file has no sops_mac line as SOPS writes it",
                 "restore the whole file, in UTF-8; a value cannot be copied out of it"});
  }
  const Opened& opened = Open(source);
  if (!opened.reader) return fail(opened.reader.error());
  auto text = (*opened.reader)(IndexOf(statement, opened.file));
  if (!text) return fail(text.error());
  return std::move(*text);
}

std::optional<Error> Unsealer::CheckUnopened(const store::Source& source) {
  if (opened_.contains(&source)) return std::nullopt;
  const auto& reader = Open(source).reader;
  if (reader || reader.error().lacks_key) return std::nullopt;
  return CannotUnseal("verify", "this file", reader.error());
}

const Unsealer::Opened& Unsealer::Open(const store::Source& source) {
  const auto [place, is_new] = opened_.try_emplace(&source);
  Opened& opened = place->second;
  if (!is_new) return opened;
  if (decryptor_ == nullptr) {
    opened.reader = tl::make_unexpected(CipherFailure{
        .reason = "there is no decryptor, so no key was sought",
        .hint = "link DotEnv::Encryption, and set LoadOptions::decryptor to StandardDecryptor()",
        .lacks_key = true});
    return opened;
  }
  EncryptedFile& file = opened.file;
  file.format = source.document.is_sops ? EncryptedFormat::kSops : EncryptedFormat::kDotenvx;
  if (source.is_file) file.path = source.path;
  file.entries = EntriesOf(source);
  for (const auto& [name, value] : context_.environment.Raw().Variables())
    file.environment.push_back({name, value});
  file.read_key_file =
      [this](const std::string& path) -> tl::expected<std::string_view, std::string> {
    const auto [known, is_unread] = private_key_files_.try_emplace(path);
    if (is_unread) known->second = ReadKeyFile(path);
    if (!known->second) return tl::make_unexpected(known->second.error());
    return std::string_view(*known->second);
  };
  opened.reader = decryptor_->Open(file);
  return opened;
}

Unsealer::KeyText Unsealer::ReadKeyFile(const std::string& written) {
  const std::string path = host::Absolute(written).value_or(written);
  context_.links.Pin(path);
  Dependency& dependency = context_.DependOn(path);
  auto file = host::InputFile::Open(path);
  if (!file) {
    if (const auto info = host::Stat(path)) dependency.info = *info;
    return tl::make_unexpected(WhyUnread(file.error()));
  }
  auto bytes = context_.ReadAll(*file);
  dependency.info = file->Info();
  if (!bytes) return tl::make_unexpected(WhyUnread(bytes.error()));
  dependency.digest = Digest(*bytes);
  if (!bytes->empty() && !file->IsPrivate()) {
    warnings.push_back({.file = path,
                        .kind = ErrorKind::kWarning,
                        .message = "The key file " + path + " is open to others",
                        .hint = "run chmod 600 on it",
                        .fatal = false});
  }
  NarrowInPlace(*bytes);
  return std::move(*bytes);
}

}  // namespace dotenv::sources
