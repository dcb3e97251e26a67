#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "encryption/secret_bytes.hpp"

// OpenSSL's ciphers and hashes, on views of bytes. Any of them may throw `Unavailable`.
namespace dotenv::encryption {

inline constexpr std::size_t kKeySize = 32;
inline constexpr std::size_t kTagSize = 16;

enum class Aead { kAes256Gcm, kChaCha20Poly1305 };

struct SealedBox {
  std::string_view nonce;
  std::string_view ciphertext;
  std::string_view tag;
  std::string_view additional_data{};
};

/// Nothing unless the tag is right.
std::optional<SecretBytes> OpenBox(Aead cipher, std::string_view key, const SealedBox& box);
/// With AES-256-GCM: the tag, and then the ciphertext.
std::string SealBox(std::string_view key, std::string_view nonce, std::string_view text,
                    std::string_view additional_data = {});

/// With SHA-256, and `kKeySize` bytes out.
SecretBytes Hkdf(std::string_view secret, std::string_view salt, std::string_view info);
std::string HmacSha256(std::string_view key, std::string_view text);
/// `algorithm` is such as "SHA512".
std::string Hash(const char* algorithm, std::string_view text);
bool EqualsInConstantTime(std::string_view a, std::string_view b);
std::string RandomBytes(std::size_t size);

std::string X25519PublicKey(std::string_view private_key);
/// Nothing for a point of low order.
std::optional<SecretBytes> X25519(std::string_view private_key, std::string_view public_key);

}  // namespace dotenv::encryption
