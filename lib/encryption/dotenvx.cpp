#include "encryption/dotenvx.hpp"

#include <algorithm>
#include <utility>

#include "encryption/codes.hpp"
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
    : file_(file), expected_name_(PrivateKeyNameIn(file)), search_(file) {
  KeySearch::Count count;
  for (const EncryptedFile::Entry& variable : file.environment) {
    if (!secrecy::IsPrivateKeyName(variable.key) ||
        secrecy::NamesKeyFile(variable.key, variable.value))
      continue;
    secrecy::ForEachListedKey(variable.value,
                              [&](std::string_view hex) { AddKey(variable.key, hex, count); });
  }
  search_.Note("the environment's DOTENV_PRIVATE_KEY*", count);
  if (!file.path.empty()) search_.Add({secrecy::KeyFileBeside(file.path)});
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
  while (!text) {
    start_of_batch_ = keys_.size();
    has_expected_name_ = false;
    if (!search_.ReadNext([this](std::string_view key_file) { return AddKeysOf(key_file); })) break;
    text = TryKeys(*message, start_of_batch_);
  }
  if (!text) return tl::make_unexpected(NoKeyFits());
  return std::move(*text);
}

void DotenvxFile::AddKey(std::string_view name, std::string_view hex, KeySearch::Count& count) {
  auto key = FromHex(hex);
  const bool is_valid = key && cipher_.IsPrivateKey(key->View());
  ++(is_valid ? count.valid : count.malformed);
  if (!is_valid) return;
  keys_.push_back({std::move(*key)});
  if (name == expected_name_ && !std::exchange(has_expected_name_, true))
    std::swap(keys_[start_of_batch_], keys_.back());
}

KeySearch::Count DotenvxFile::AddKeysOf(std::string_view key_file) {
  KeySearch::Count count;
  secrecy::ForEachPrivateKey(
      key_file, [&](std::string_view name, std::string_view hex) { AddKey(name, hex, count); });
  return count;
}

std::optional<std::string> DotenvxFile::TryKeys(std::string_view message, std::size_t first) {
  for (std::size_t i = first; i < keys_.size(); ++i) {
    const auto text = cipher_.Decrypt(keys_[i].bytes.View(), message);
    if (!text) continue;
    std::swap(keys_.front(), keys_[i]);
    if (file_.note_public_key) file_.note_public_key(PublicKeyOf(keys_.front()));
    return std::string(text->View());
  }
  return std::nullopt;
}

const std::string& DotenvxFile::PublicKeyOf(Key& key) const {
  if (key.public_key.empty()) key.public_key = ToHex(cipher_.PublicKeyOf(key.bytes.View()));
  return key.public_key;
}

bool DotenvxFile::HasDeclaredKey() {
  if (has_declared_key_) return *has_declared_key_;
  has_declared_key_ = std::any_of(keys_.begin(), keys_.end(), [this](Key& key) {
    const std::string& public_key = PublicKeyOf(key);
    return std::any_of(file_.entries.begin(), file_.entries.end(), [&](const auto& entry) {
      return secrecy::IsPublicKeyName(entry.key) &&
             text::EqualsIgnoringCase(entry.value, public_key);
    });
  });
  return *has_declared_key_;
}

CipherFailure DotenvxFile::NoKeyFits() {
  if (HasDeclaredKey()) {
    return {
        "the file's private key was found, so the value is damaged or is for another key, "
        "such as one from before a rotation",
        Concat(
            {"if it was merged from a branch, run dotenvctl rotate where the earlier key is; else ",
             kRestoreTheValue})};
  }
  return search_.Failure("private key",
                         Concat({"set ", expected_name_, " to the file's key of 64 hex digits, or ",
                                 expected_name_, "_FILE to a file that has it, or put it in ",
                                 secrecy::kKeyFileName, " beside the file"}));
}

}  // namespace dotenv::encryption
