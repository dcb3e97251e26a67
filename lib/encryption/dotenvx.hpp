#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "encryption/ecies.hpp"
#include "encryption/key_search.hpp"

namespace dotenv::encryption {

/// Decrypts the values of one dotenvx file. It tries every `DOTENV_PRIVATE_KEY*`, which covers the
/// rules of all versions, and reads `.env.keys` only if the environment's keys do not do.
class DotenvxFile {
 public:
  explicit DotenvxFile(const EncryptedFile& file);

  Outcome<std::string> Decrypt(std::string_view value);

 private:
  void AddKey(std::string_view name, std::string_view hex, KeySearch::Count& count);
  bool AddKeysOfKeyFile();
  std::optional<std::string> TryKeys(std::string_view message, std::size_t first);
  bool HasDeclaredKey();
  CipherFailure NoKeyFits();

  const EncryptedFile& file_;
  Ecies cipher_;
  std::string expected_name_;
  std::vector<SecretBytes> keys_;  // the likeliest first
  std::size_t start_of_batch_ = 0;
  KeySearch search_;
  bool has_read_key_file_ = false;
  std::optional<bool> has_declared_key_;
};

}  // namespace dotenv::encryption
