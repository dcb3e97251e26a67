#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/cipher.hpp"
#include "dotenv/error.hpp"
#include "dotenv/export.hpp"
#include "dotenv/options.hpp"
#include "dotenv/snapshot.hpp"

namespace dotenv {

/// A file that `dialect` reads back to exactly `entries`, or an error for each key whose name or
/// value that dialect cannot express. Here and in `SetValue`, ciphertext stays ciphertext.
DOTENV_API tl::expected<std::string, LoadError> Serialize(
    const std::vector<Snapshot::Entry>& entries, Dialect dialect = Dialect::kNative);

struct EditOptions {
  Dialect dialect = Dialect::kNative;
  Encoding encoding = Encoding::kAuto;
  bool case_sensitive_keys = LoadOptions{}.case_sensitive_keys;
  Limits limits{};
  bool secret = false;  ///< the key is secret whatever it is called
  // For encrypted values; see <dotenv/encryption.hpp>.
  std::shared_ptr<const Encryptor> encryptor{};
  std::shared_ptr<const Decryptor> decryptor{};
  std::optional<std::map<std::string, std::string>> environment{};  ///< for the decryptor
  /// As in `LoadOptions`. A new private key goes into the first one that is not of another kind.
  std::vector<std::filesystem::path> private_key_files{};
  // For `EncryptValues` and `DecryptValues`. Here and in their `keys`, `*` stands for any text and
  // `?` for one character.
  std::vector<std::string> excluded_keys{};  ///< these stay as they are
  std::vector<std::string> public_keys{};    ///< these stay plain, unless they are named in full
};

/// Replaces the value of the key's last definition, or adds one, creating the file if need be:
/// for its owner alone if the key or value is secret. A new key goes at the end, or above the
/// ciphertext that may refer to it.
/// Every other byte stays, as do the mode and owner. The write follows a symlink, and waits for
/// other editors on this machine. It is atomic unless the file is bind-mounted, has an owner or
/// group that this user cannot give, or is in a directory that this user may not read. A file with
/// syntax errors is refused, and so is SOPS's. An encrypted key stays encrypted, which needs
/// `encryptor`.
DOTENV_API tl::expected<void, LoadError> SetValue(const std::filesystem::path& file,
                                                  std::string_view key, std::string_view value,
                                                  const EditOptions& options = {});

/// Removes every definition of the key, with the same care. True if there was one.
DOTENV_API tl::expected<bool, LoadError> UnsetValue(const std::filesystem::path& file,
                                                    std::string_view key,
                                                    const EditOptions& options = {});

struct CipherEdit {
  std::vector<std::string> changed{};  ///< a key for each definition
  /// A warning for each definition that had to stay as it was.
  std::vector<Error> left_alone{};
  std::vector<Error> warnings{};  ///< about keys and key files
  /// Where a new private key went. That file must stay out of version control.
  std::string key_file{};
};

/// Encrypts each definition of `keys`, or of all keys, in dotenvx's format and with `SetValue`'s
/// care. A file with no public key gets a pair of its own, after the private key is safe in
/// `.env.keys` beside it. With `decryptor`, it refuses a public key that the file's ciphertext
/// shows to be another pair's.
[[nodiscard]] DOTENV_API tl::expected<CipherEdit, LoadError> EncryptValues(
    const std::filesystem::path& file, const std::vector<std::string>& keys,
    const EditOptions& options);

/// `SetValue` and `EncryptValues` in one, so that the value never reaches the disk.
[[nodiscard]] DOTENV_API tl::expected<CipherEdit, LoadError> SetEncryptedValue(
    const std::filesystem::path& file, std::string_view key, std::string_view value,
    const EditOptions& options);

/// The reverse of `EncryptValues`. References stay references, and both keys stay where they are.
[[nodiscard]] DOTENV_API tl::expected<CipherEdit, LoadError> DecryptValues(
    const std::filesystem::path& file, const std::vector<std::string>& keys,
    const EditOptions& options);

/// Encrypts all of the file's ciphertext again, to a new pair. It changes nothing unless it can
/// decrypt every value, and no plain text reaches the disk. The new private key goes before the old
/// one in its key file, and the old one stays. It needs both `encryptor` and `decryptor`.
[[nodiscard]] DOTENV_API tl::expected<CipherEdit, LoadError> RotateKeys(
    const std::filesystem::path& file, const EditOptions& options);

}  // namespace dotenv
