#pragma once

#include <vector>

#include "encryption/openssl.hpp"
#include "encryption/sops_metadata.hpp"

namespace dotenv::encryption {

enum class SopsRole { kNoValue, kPlain, kEncrypted };

/// For each entry, what the file's rule makes of it. How a value looks does not count.
Outcome<std::vector<SopsRole>> ApplySopsRule(const EncryptedFile& file,
                                             const SopsMetadata& metadata);

}  // namespace dotenv::encryption
