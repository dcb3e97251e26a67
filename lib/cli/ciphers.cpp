#include "cli/ciphers.hpp"

#include "dotenv/encryption.hpp"

namespace dotenv::cli {

#ifdef DOTENV_HAS_ENCRYPTION
// A static tool could not load the modules that the configuration may name.
constexpr CipherOptions kCipherOptions{.owns_openssl = true};

std::shared_ptr<const Decryptor> ToolDecryptor() { return StandardDecryptor(kCipherOptions); }
std::shared_ptr<const Encryptor> ToolEncryptor() { return StandardEncryptor(kCipherOptions); }
#else
namespace {

class AbsentCipher final : public Decryptor, public Encryptor {
 public:
  tl::expected<Reader, CipherFailure> Open(const EncryptedFile& /*file*/) const override {
    return Refusal();
  }
  Text NewPrivateKey() const override { return Refusal(); }
  Text PublicKeyOf(std::string_view /*private_key*/) const override { return Refusal(); }
  Text Encrypt(std::string_view /*public_key*/, std::string_view /*text*/) const override {
    return Refusal();
  }

 private:
  static tl::unexpected<CipherFailure> Refusal() {
    return tl::make_unexpected(CipherFailure{"this dotenvctl was built without OpenSSL",
                                             "build it where OpenSSL 3 is installed", true});
  }
};

}  // namespace

std::shared_ptr<const Decryptor> ToolDecryptor() { return std::make_shared<AbsentCipher>(); }
std::shared_ptr<const Encryptor> ToolEncryptor() { return std::make_shared<AbsentCipher>(); }
#endif

}  // namespace dotenv::cli
