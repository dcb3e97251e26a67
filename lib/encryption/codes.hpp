#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "encryption/secret_bytes.hpp"

// Bytes as text. Each decoder gives nothing for text that is not wholly in its code.
namespace dotenv::encryption {

std::string ToBase64(std::string_view bytes);
/// The padding may be missing.
std::optional<std::string> FromBase64(std::string_view text);

/// In lower case.
std::string ToHex(std::string_view bytes);
std::optional<SecretBytes> FromHex(std::string_view text);

/// In either case. `prefix` is all before the separator, in lower case.
std::optional<SecretBytes> FromBech32(std::string_view prefix, std::string_view text);

}  // namespace dotenv::encryption
