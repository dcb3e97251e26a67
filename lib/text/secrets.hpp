#pragma once

#include <string>
#include <string_view>
#include <vector>

// What looks like a secret. These err on the side of masking.
namespace dotenv::text {

bool KeyLooksSecret(std::string_view key);

/// Whether the user named the key as secret, in any case. `secret_keys` may be null.
bool IsListed(std::string_view key, const std::vector<std::string>* secret_keys);

/// A URL with a password, a private key, or an assignment to a secret key inside the text: a
/// connection string, or lines that an open quote swallowed.
bool ValueLooksSecret(std::string_view value);

/// `.env.secret`, in any case.
bool IsSecretFileName(std::string_view name);

}  // namespace dotenv::text
