#pragma once

#include <memory>

#include "dotenv/cipher.hpp"
#include "dotenv/export.hpp"

// The library DotEnv::Encryption. It starts OpenSSL only when there is something to do.
namespace dotenv {

struct CipherOptions {
  /// The program has no other use for OpenSSL, which then starts sooner, and without its
  /// configuration file. That holds for the whole process.
  bool owns_openssl = false;
};

/// For dotenvx, and for SOPS with age. It seeks keys where those tools do, anew in each load.
[[nodiscard]] DOTENV_API std::shared_ptr<const Decryptor> StandardDecryptor(
    CipherOptions options = {});
[[nodiscard]] DOTENV_API std::shared_ptr<const Encryptor> StandardEncryptor(
    CipherOptions options = {});

}  // namespace dotenv
