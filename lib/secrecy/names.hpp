#pragma once

#include <string_view>

#include "text/chars.hpp"

namespace dotenv::secrecy {

/// Whether a key of this name holds a secret, when this is its value. In doubt it does.
bool NameSaysSecret(std::string_view key, std::string_view value);

/// For a name that says secret: whether it may as well be a setting's, as in `authSource=admin`.
bool NameMayBeASetting(std::string_view key, std::string_view value);

inline bool IsSecretFileName(std::string_view name) {
  return text::EqualsIgnoringCase(name, ".env.secret");
}

}  // namespace dotenv::secrecy
