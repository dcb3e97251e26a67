#pragma once

#include <string>
#include <vector>

#include "encryption/openssl.hpp"

namespace dotenv::encryption {

/// The value of each entry, once the MAC over them all is found right.
Outcome<std::vector<std::string>> DecryptSopsFile(const EncryptedFile& file);

}  // namespace dotenv::encryption
