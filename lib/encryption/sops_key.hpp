#pragma once

#include "encryption/openssl.hpp"
#include "encryption/secret_bytes.hpp"
#include "encryption/sops_metadata.hpp"

namespace dotenv::encryption {

/// The file's data key, by the age identities that SOPS would find. A key file is read only if the
/// places before it do not do.
Outcome<SecretBytes> FindDataKey(const EncryptedFile& file, const SopsMetadata& metadata);

}  // namespace dotenv::encryption
