#pragma once

#include <openssl/ec.h>

#include <optional>
#include <string>
#include <string_view>

#include "encryption/openssl.hpp"
#include "encryption/secret_bytes.hpp"

namespace dotenv::encryption {

/// dotenvx's cipher: secp256k1, HKDF and AES-256-GCM. Keys and messages are bytes. A message is the
/// ephemeral point, the nonce, the tag and the ciphertext.
class Ecies {
 public:
  Ecies();

  SecretBytes NewPrivateKey() const;
  bool IsPrivateKey(std::string_view key) const;
  /// Compressed.
  std::string PublicKeyOf(std::string_view private_key) const;

  /// Nothing unless `public_key` is one.
  std::optional<std::string> Encrypt(std::string_view public_key, std::string_view text) const;
  /// What is wrong with the message whatever the key, or an empty string.
  std::string_view FindDamage(std::string_view message) const;
  /// For a message without such damage. Nothing if the key or the tag is wrong.
  std::optional<SecretBytes> Decrypt(std::string_view private_key, std::string_view message) const;

 private:
  /// Null if the bytes are no point of the curve.
  Owned<EC_POINT> ReadPoint(std::string_view bytes) const;
  /// With no `point`, the generator.
  SecretBytes Multiply(const EC_POINT* point, std::string_view scalar,
                       point_conversion_form_t form) const;

  Owned<EC_GROUP> curve_;
};

}  // namespace dotenv::encryption
