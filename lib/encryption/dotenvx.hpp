#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "encryption/ecies.hpp"
#include "encryption/key_search.hpp"

namespace dotenv::encryption {

/// Decrypts the values of one dotenvx file. It tries every `DOTENV_PRIVATE_KEY*`, which covers the
/// rules of all versions, and reads a key file only if the keys before it do not do.
class DotenvxFile {
 public:
  explicit DotenvxFile(const EncryptedFile& file);

  Outcome<std::string> Decrypt(std::string_view value);

 private:
  struct Key {
    SecretBytes bytes;
    std::string public_key{};  // in hex, once it has been needed
  };

  void AddKey(std::string_view name, std::string_view hex, KeySearch::Count& count);
  KeySearch::Count AddKeysOf(std::string_view key_file);
  std::optional<std::string> TryKeys(std::string_view message, std::size_t first);
  const std::string& PublicKeyOf(Key& key) const;
  bool HasDeclaredKey();
  CipherFailure NoKeyFits();

  const EncryptedFile& file_;
  Ecies cipher_;
  std::string expected_name_;
  std::vector<Key> keys_;  // the likeliest first
  std::size_t start_of_batch_ = 0;
  bool has_expected_name_ = false;  // in this batch
  KeySearch search_;
  std::optional<bool> has_declared_key_;
};

}  // namespace dotenv::encryption
