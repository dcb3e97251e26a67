#pragma once

#include <string_view>

namespace dotenv::secrecy {

/// Whether a key of this name holds a secret, when this is its value. In doubt it does.
bool NameSaysSecret(std::string_view key, std::string_view value);

/// `.env.secret`, in any case.
bool IsSecretFileName(std::string_view name);

}  // namespace dotenv::secrecy
