#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/export.hpp"

// What the core needs from a cipher. <dotenv/encryption.hpp> has the usual ones.
namespace dotenv {

/// It goes into an `Error`, so it must hold no key and no decrypted text.
struct CipherFailure {
  std::string reason{};  ///< follows "Cannot decrypt KEY: "
  std::string hint{};
  bool lacks_key = false;  ///< the file itself may be sound
};

enum class EncryptedFormat { kDotenvx, kSops };

/// A file with ciphertext. It and all its views outlive the reader that is made from it.
struct EncryptedFile {
  struct Entry {
    std::string_view key{};
    std::string_view value{};
  };

  /// A text with private keys of any kind, with or without their names.
  struct KeyPlace {
    std::string name{};                      ///< for messages
    std::optional<std::string_view> text{};  ///< without it, `name` is a path for `read_key_file`
  };

  EncryptedFormat format = EncryptedFormat::kDotenvx;
  std::string_view path{};  ///< absolute; empty for text that is in no file
  /// In file order. For dotenvx, each assignment without its quotes. For SOPS, each line as it is
  /// written, the metadata too; a comment has an empty key, and a line with no key has "=".
  std::vector<Entry> entries{};
  std::vector<Entry> environment{};  ///< the load's own
  /// A file's text, or why there is none, such as "not found". The load warns if others can read
  /// the file, has it watched for changes, and wipes the text at its end.
  std::function<tl::expected<std::string_view, std::string>(const std::string& path)>
      read_key_file{};
  /// The places that the load knows of, such as `LoadOptions::private_key_files`.
  std::function<std::vector<KeyPlace>()> further_keys{};
  /// A reader may call it with the public key, in hex, of the pair that opened its value.
  std::function<void(std::string_view public_key)> note_public_key{};
};

/// Opens encrypted values. Loads on several threads may share one.
class Decryptor {
 public:
  /// Gives the text of `entries[index]`. It is destroyed when the load ends.
  using Reader = std::function<tl::expected<std::string, CipherFailure>(std::size_t index)>;

  virtual ~Decryptor() = default;

  /// A load calls it at most once each time it reads a file. For SOPS it must check the MAC, and
  /// the reader is asked for the plain values too.
  [[nodiscard]] virtual tl::expected<Reader, CipherFailure> Open(
      const EncryptedFile& file) const = 0;
};

/// Writes dotenvx's format. Keys are in hex.
class Encryptor {
 public:
  using Text = tl::expected<std::string, CipherFailure>;

  virtual ~Encryptor() = default;

  [[nodiscard]] virtual Text NewPrivateKey() const = 0;
  [[nodiscard]] virtual Text PublicKeyOf(std::string_view private_key) const = 0;
  /// The result starts with "encrypted:".
  [[nodiscard]] virtual Text Encrypt(std::string_view public_key, std::string_view text) const = 0;
};

}  // namespace dotenv
