#pragma once

#include <dotenv/cipher.hpp>
#include <memory>
#include <string>

#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::test {

/// A decryptor as a user might write one. Its ciphertext is the text in hex.
class ToyCipher final : public Decryptor {
 public:
  static std::string Seal(std::string_view text) {
    std::string sealed(kStart);
    for (const char c : text) sealed += text::Hex(static_cast<unsigned char>(c), 2);
    return sealed;
  }

  tl::expected<Reader, CipherFailure> Open(const EncryptedFile& file) const override {
    if (!key_file.empty() && file.read_key_file(key_file) != "right")
      return tl::make_unexpected(CipherFailure{"the toy key is not there", "put it there", true});
    return Reader([this, &file](std::size_t index) -> tl::expected<std::string, CipherFailure> {
      const auto& [key, value] = file.entries.at(index);
      asked.append(key);
      if (!value.starts_with(kStart)) return tl::make_unexpected(CipherFailure{"it is no toy's"});
      std::string text;
      for (std::size_t pos = kStart.size(); pos < value.size(); pos += 2)
        text += static_cast<char>(text::ParseInteger<int>(value.substr(pos, 2), 16).value_or(0));
      return text;
    });
  }

  std::string key_file;       ///< if it is set, that file must hold "right"
  mutable std::string asked;  ///< the keys, in turn

 private:
  static constexpr std::string_view kStart = "encrypted:BAAAAAAAAAAAAAAAAAAAAAAA";
};

}  // namespace dotenv::test
