#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "encryption/secret_bytes.hpp"

namespace dotenv::encryption {

/// An armored age file (age-encryption.org/v1) whose payload is one chunk, as SOPS wraps a key.
class AgeFile {
 public:
  /// Nothing if it is malformed.
  static std::optional<AgeFile> Parse(std::string_view armored);

  /// Whether it has a recipient of this type, such as "X25519".
  bool HasStanza(std::string_view type) const;
  /// Nothing unless the file is for this X25519 identity.
  std::optional<SecretBytes> UnwrapFileKey(std::string_view identity) const;
  /// Nothing if the header or the payload was changed.
  std::optional<SecretBytes> OpenPayload(std::string_view file_key) const;

 private:
  struct Stanza {
    std::string share;
    std::string body;
  };

  bool ReadHeader(std::string_view bytes);

  std::vector<std::string> types_;
  std::vector<Stanza> stanzas_;  // those for X25519
  std::string header_;           // all that the MAC covers
  std::string mac_;
  std::string payload_;
};

}  // namespace dotenv::encryption
