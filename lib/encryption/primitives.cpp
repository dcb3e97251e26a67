#include "encryption/primitives.hpp"

#include <openssl/core_names.h>
#include <openssl/evp.h>
#include <openssl/kdf.h>
#include <openssl/rand.h>

#include <vector>

#include "encryption/openssl.hpp"

namespace dotenv::encryption {
namespace {

unsigned char* Writable(std::string& bytes) {
  return reinterpret_cast<unsigned char*>(bytes.data());
}
// OpenSSL's parameters are not const, even where it only reads them.
void* AsParameter(std::string_view bytes) { return const_cast<char*>(bytes.data()); }
// No file is larger than 1 GiB.
int SizeOf(std::string_view bytes) { return static_cast<int>(bytes.size()); }

class CipherRun {
 public:
  CipherRun(Aead cipher, bool encrypts, std::string_view key, std::string_view nonce)
      : name_(cipher == Aead::kAes256Gcm ? "AES-256-GCM" : "ChaCha20-Poly1305"),
        context_(Own(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free, name_)) {
    const auto algorithm = Own(EVP_CIPHER_fetch(nullptr, name_, nullptr), EVP_CIPHER_free, name_);
    Check(EVP_CipherInit_ex2(context_.get(), algorithm.get(), nullptr, nullptr, encrypts ? 1 : 0,
                             nullptr));
    Control(EVP_CTRL_AEAD_SET_IVLEN, SizeOf(nonce), nullptr);
    Check(EVP_CipherInit_ex2(context_.get(), nullptr, BytesOf(key), BytesOf(nonce), -1, nullptr));
  }

  void Control(int request, int size, void* bytes) {
    Check(EVP_CIPHER_CTX_ctrl(context_.get(), request, size, bytes));
  }
  /// With no `out`, the bytes are additional data.
  void Update(std::string_view bytes, unsigned char* out) {
    int size = 0;
    if (!bytes.empty())
      Check(EVP_CipherUpdate(context_.get(), out, &size, BytesOf(bytes), SizeOf(bytes)));
  }
  bool Finish() {
    unsigned char rest[EVP_MAX_BLOCK_LENGTH];
    int size = 0;
    return EVP_CipherFinal_ex(context_.get(), rest, &size) == 1;
  }

 private:
  void Check(int result) const { Require(result == 1, name_); }

  const char* name_;
  Owned<EVP_CIPHER_CTX> context_;
};

Owned<EVP_PKEY> X25519Pair(std::string_view private_key) {
  return Own(EVP_PKEY_new_raw_private_key(EVP_PKEY_X25519, nullptr, BytesOf(private_key),
                                          private_key.size()),
             EVP_PKEY_free, "X25519");
}

}  // namespace

std::optional<SecretBytes> OpenBox(Aead cipher, std::string_view key, const SealedBox& box) {
  CipherRun run(cipher, false, key, box.nonce);
  SecretBytes text(box.ciphertext.size());
  run.Update(box.additional_data, nullptr);
  run.Update(box.ciphertext, text.Data());
  run.Control(EVP_CTRL_AEAD_SET_TAG, SizeOf(box.tag), AsParameter(box.tag));
  return run.Finish() ? std::optional(std::move(text)) : std::nullopt;
}

std::string SealBox(std::string_view key, std::string_view nonce, std::string_view text,
                    std::string_view additional_data) {
  CipherRun run(Aead::kAes256Gcm, true, key, nonce);
  std::string box(kTagSize + text.size(), '\0');
  run.Update(additional_data, nullptr);
  run.Update(text, Writable(box) + kTagSize);
  Require(run.Finish(), "AES-256-GCM");
  run.Control(EVP_CTRL_AEAD_GET_TAG, kTagSize, box.data());
  return box;
}

SecretBytes Hkdf(std::string_view secret, std::string_view salt, std::string_view info) {
  const auto kdf = Own(EVP_KDF_fetch(nullptr, "HKDF", nullptr), EVP_KDF_free, "HKDF");
  const auto context = Own(EVP_KDF_CTX_new(kdf.get()), EVP_KDF_CTX_free, "HKDF");
  char digest[] = "SHA256";
  std::vector<OSSL_PARAM> parameters{
      OSSL_PARAM_construct_utf8_string(OSSL_KDF_PARAM_DIGEST, digest, 0)};
  const auto add = [&](const char* name, std::string_view bytes) {
    if (!bytes.empty())
      parameters.push_back(
          OSSL_PARAM_construct_octet_string(name, AsParameter(bytes), bytes.size()));
  };
  add(OSSL_KDF_PARAM_KEY, secret);
  add(OSSL_KDF_PARAM_SALT, salt);
  add(OSSL_KDF_PARAM_INFO, info);
  parameters.push_back(OSSL_PARAM_construct_end());
  SecretBytes key(kKeySize);
  Require(EVP_KDF_derive(context.get(), key.Data(), kKeySize, parameters.data()) == 1, "HKDF");
  return key;
}

std::string HmacSha256(std::string_view key, std::string_view text) {
  std::string mac(kKeySize, '\0');
  Require(EVP_Q_mac(nullptr, "HMAC", nullptr, "SHA256", nullptr, key.data(), key.size(),
                    BytesOf(text), text.size(), Writable(mac), mac.size(), nullptr) != nullptr,
          "HMAC");
  return mac;
}

std::string Hash(const char* algorithm, std::string_view text) {
  std::string hash(EVP_MAX_MD_SIZE, '\0');
  std::size_t size = 0;
  Require(EVP_Q_digest(nullptr, algorithm, nullptr, text.data(), text.size(), Writable(hash),
                       &size) == 1,
          algorithm);
  hash.resize(size);
  return hash;
}

bool EqualsInConstantTime(std::string_view a, std::string_view b) {
  return a.size() == b.size() && CRYPTO_memcmp(a.data(), b.data(), a.size()) == 0;
}

std::string RandomBytes(std::size_t size) {
  std::string bytes(size, '\0');
  Require(RAND_bytes(Writable(bytes), SizeOf(bytes)) == 1, "random numbers");
  return bytes;
}

std::string X25519PublicKey(std::string_view private_key) {
  std::string key(kKeySize, '\0');
  std::size_t size = key.size();
  Require(EVP_PKEY_get_raw_public_key(X25519Pair(private_key).get(), Writable(key), &size) == 1,
          "X25519");
  return key;
}

std::optional<SecretBytes> X25519(std::string_view private_key, std::string_view public_key) {
  const auto ours = X25519Pair(private_key);
  const auto theirs = Own(
      EVP_PKEY_new_raw_public_key(EVP_PKEY_X25519, nullptr, BytesOf(public_key), public_key.size()),
      EVP_PKEY_free, "X25519");
  const auto context = Own(EVP_PKEY_CTX_new(ours.get(), nullptr), EVP_PKEY_CTX_free, "X25519");
  Require(EVP_PKEY_derive_init(context.get()) == 1, "X25519");
  SecretBytes shared(kKeySize);
  std::size_t size = kKeySize;
  // OpenSSL itself refuses a result of all zeros.
  const bool derived = EVP_PKEY_derive_set_peer(context.get(), theirs.get()) == 1 &&
                       EVP_PKEY_derive(context.get(), shared.Data(), &size) == 1;
  return derived ? std::optional(std::move(shared)) : std::nullopt;
}

}  // namespace dotenv::encryption
