#include "dotenv/encryption.hpp"
#include "encryption/codes.hpp"
#include "encryption/dotenvx.hpp"
#include "encryption/sops.hpp"
#include "syntax/ciphertext.hpp"

namespace dotenv {
namespace {

using namespace encryption;

class StandardCipher final : public Decryptor, public Encryptor {
 public:
  explicit StandardCipher(CipherOptions options) : options_(options) {}

  Outcome<Reader> Open(const EncryptedFile& file) const override {
    return Call(
        [&] { return file.format == EncryptedFormat::kSops ? OpenSops(file) : OpenDotenvx(file); });
  }

  Text NewPrivateKey() const override {
    return Call([]() -> Text { return ToHex(Ecies().NewPrivateKey().View()); });
  }

  Text PublicKeyOf(std::string_view private_key) const override {
    return Call([&]() -> Text {
      const Ecies cipher;
      const auto key = FromHex(private_key);
      if (key && cipher.IsPrivateKey(key->View())) return ToHex(cipher.PublicKeyOf(key->View()));
      return Fail("the private key is malformed", "it has 64 hex digits");
    });
  }

  Text Encrypt(std::string_view public_key, std::string_view text) const override {
    return Call([&]() -> Text {
      const auto key = FromHex(public_key);
      const auto message = key ? Ecies().Encrypt(key->View(), text) : std::nullopt;
      if (message) return text::Concat({syntax::kDotenvxPrefix, ToBase64(*message)});
      return Fail("the file's public key is malformed",
                  "restore it; it has 66 hex digits, and starts with 02 or 03");
    });
  }

 private:
  template <typename Work>
  auto Call(Work work) const -> decltype(work()) {
    return WithOpenSsl(work, options_);
  }

  static Outcome<Reader> OpenSops(const EncryptedFile& file) {
    auto values = DecryptSopsFile(file);
    if (!values) return tl::make_unexpected(std::move(values.error()));
    return Reader([all = std::move(*values)](std::size_t index) -> Text { return all.at(index); });
  }

  static Outcome<Reader> OpenDotenvx(const EncryptedFile& file) {
    return Reader([&file, opened = std::make_shared<DotenvxFile>(file)](std::size_t index) {
      return WithOpenSsl([&] { return opened->Decrypt(file.entries.at(index).value); });
    });
  }

  CipherOptions options_;
};

}  // namespace

std::shared_ptr<const Decryptor> StandardDecryptor(CipherOptions options) {
  return std::make_shared<const StandardCipher>(options);
}

std::shared_ptr<const Encryptor> StandardEncryptor(CipherOptions options) {
  return std::make_shared<const StandardCipher>(options);
}

}  // namespace dotenv
