#include "encryption/dotenvx.hpp"

#include <algorithm>
#include <utility>

#include "encryption/codes.hpp"
#include "host/path.hpp"
#include "secrecy/key_pairs.hpp"
#include "syntax/ciphertext.hpp"

namespace dotenv::encryption {
namespace {

using text::Concat;

constexpr std::string_view kRestoreTheValue = "restore it from version control, or set it again";

std::string PrivateKeyNameIn(const EncryptedFile& file) {
  std::string_view suffix;
  for (const auto& [key, value] : file.entries) {
    if (secrecy::IsPublicKeyName(key)) suffix = key.substr(secrecy::kPublicKeyPrefix.size());
  }
  return Concat({secrecy::kPrivateKeyPrefix, suffix.substr(0, 100)});
}

}  // namespace

DotenvxFile::DotenvxFile(const EncryptedFile& file)
    : file_(file), expected_name_(PrivateKeyNameIn(file)) {
  KeySearch::Count count;
  for (const EncryptedFile::Entry& variable : file.environment) {
    if (!secrecy::IsPrivateKeyName(variable.key)) continue;
    secrecy::ForEachListedKey(variable.value,
                              [&](std::string_view hex) { AddKey(variable.key, hex, count); });
  }
  search_.Note("the environment's DOTENV_PRIVATE_KEY*", count);
}

Outcome<std::string> DotenvxFile::Decrypt(std::string_view value) {
  const auto message =
      FromBase64(value.substr(std::min(syntax::kDotenvxPrefix.size(), value.size())));
  const std::string_view damage = message ? cipher_.FindDamage(*message) : "it is not base64";
  if (!damage.empty()) {
    return Fail(Concat({"the ciphertext is damaged: ", damage}),
                Concat({kRestoreTheValue, "; beside a public key, all that starts with ",
                        syntax::kDotenvxPrefix, " is ciphertext"}));
  }
  auto text = TryKeys(*message, 0);
  if (!text && AddKeysOfKeyFile()) text = TryKeys(*message, start_of_batch_);
  if (!text) return tl::make_unexpected(NoKeyFits());
  return std::move(*text);
}

void DotenvxFile::AddKey(std::string_view name, std::string_view hex, KeySearch::Count& count) {
  auto key = FromHex(hex);
  const bool is_valid = key && cipher_.IsPrivateKey(key->View());
  ++(is_valid ? count.valid : count.malformed);
  if (!is_valid) return;
  keys_.push_back(std::move(*key));
  if (name == expected_name_) std::swap(keys_[start_of_batch_], keys_.back());
}

bool DotenvxFile::AddKeysOfKeyFile() {
  if (std::exchange(has_read_key_file_, true) || file_.path.empty()) return false;
  const std::size_t name_begin = file_.path.rfind(host::kNativePaths.Separator()) + 1;
  const std::string path = Concat({file_.path.substr(0, name_begin), secrecy::kKeyFileName});
  const auto text = OpenSslSession::Outside([&] { return file_.read_key_file(path); });
  if (!text) {
    search_.Note(path, text.error());
    return false;
  }
  start_of_batch_ = keys_.size();
  KeySearch::Count count;
  secrecy::ForEachPrivateKey(
      *text, [&](std::string_view name, std::string_view hex) { AddKey(name, hex, count); });
  search_.Note(path, count);
  return true;
}

std::optional<std::string> DotenvxFile::TryKeys(std::string_view message, std::size_t first) {
  for (std::size_t i = first; i < keys_.size(); ++i) {
    const auto text = cipher_.Decrypt(keys_[i].View(), message);
    if (!text) continue;
    std::swap(keys_.front(), keys_[i]);
    return std::string(text->View());
  }
  return std::nullopt;
}

bool DotenvxFile::HasDeclaredKey() {
  if (has_declared_key_) return *has_declared_key_;
  has_declared_key_ = std::any_of(keys_.begin(), keys_.end(), [this](const SecretBytes& key) {
    const std::string public_key = ToHex(cipher_.PublicKeyOf(key.View()));
    return std::any_of(file_.entries.begin(), file_.entries.end(), [&](const auto& entry) {
      return secrecy::IsPublicKeyName(entry.key) &&
             text::EqualsIgnoringCase(entry.value, public_key);
    });
  });
  return *has_declared_key_;
}

CipherFailure DotenvxFile::NoKeyFits() {
  if (HasDeclaredKey()) {
    return {"the file's private key was found, so the value is damaged or is for another key",
            std::string(kRestoreTheValue)};
  }
  return search_.Failure(
      "private key",
      Concat({"set ", expected_name_, " to the file's key of 64 hex digits, or put it in ",
              secrecy::kKeyFileName, " beside the file"}));
}

}  // namespace dotenv::encryption
