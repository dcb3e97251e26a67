#pragma once

#include <functional>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/edit.hpp"
#include "edit/edit_file.hpp"
#include "sources/unsealer.hpp"

namespace dotenv::edit {

/// The private keys of one edit: those that are at hand, and a new one if the edit makes a pair.
class Keyring {
 public:
  using Change = std::function<Draft::Bytes(const Draft& draft, Keyring& keyring)>;

  /// `EditFile` with a keyring. A new private key reaches the disk first, so that a kill loses
  /// nothing, and is taken off again if the edit fails.
  static tl::expected<CipherEdit, LoadError> Edit(const std::filesystem::path& file,
                                                  const EditOptions& options, Creation creation,
                                                  const Change& change);
  Keyring(const Keyring&) = delete;
  Keyring& operator=(const Keyring&) = delete;
  ~Keyring();

  /// The source must outlive the keyring, as that of the draft does.
  tl::expected<sources::Unsealer::Unsealed, Error> Decrypt(const store::Source& source,
                                                           const syntax::Statement& statement);
  /// Whether a key at hand opens what is encrypted to this public key.
  bool HasPrivateKeyOf(std::string_view public_key);
  /// Gives the ciphertext.
  tl::expected<std::string, LoadError> Encrypt(std::string_view public_key,
                                               std::string_view text) const;
  /// Gives the public key. Call it once at most.
  tl::expected<std::string, LoadError> MakePair();

  LoadError CannotEncrypt(const CipherFailure& failure) const;

  CipherEdit result;

 private:
  Keyring(const std::string& path, const EditOptions& options);

  LoadError LacksEncryptor() const;
  bool ListsUsedKey(const std::string& key_file);
  std::string ChooseKeyFile();
  Draft::Bytes WithNewKey(const LockedFile& key_file);
  tl::expected<bool, LoadError> WriteBoth(LockedFile& file, std::string bytes);

  const std::string& path_;
  const EditOptions& options_;
  sources::LoadContext context_;
  std::vector<std::shared_ptr<store::Source>> probes_;  // they outlive the unsealer
  sources::Unsealer unsealer_;
  std::set<std::string> used_public_keys_;
  std::string new_private_key_;
  std::string new_public_key_;
};

}  // namespace dotenv::edit
