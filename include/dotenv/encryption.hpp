#pragma once

#include <memory>

#include "dotenv/cipher.hpp"
#include "dotenv/export.hpp"

// The library DotEnv::Encryption. It starts OpenSSL only when there is something to do.
namespace dotenv {

struct CipherOptions {
  /// Turn it off only in a program that has no other use for OpenSSL: it holds for the process.
  bool reads_openssl_config = true;
};

/// For dotenvx, and for SOPS with age. It seeks keys where those tools do, anew in each load.
[[nodiscard]] DOTENV_API std::shared_ptr<const Decryptor> StandardDecryptor(
    CipherOptions options = {});
[[nodiscard]] DOTENV_API std::shared_ptr<const Encryptor> StandardEncryptor(
    CipherOptions options = {});

}  // namespace dotenv
