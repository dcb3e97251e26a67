#pragma once

#include <string_view>

#include "syntax/builder.hpp"

namespace dotenv::syntax {

inline constexpr std::string_view kDotenvxPrefix = "encrypted:";
inline constexpr std::string_view kSopsPrefix = "ENC[AES256_GCM,";

/// Without the quotes that some tools leave around a value.
std::string_view BareCiphertext(std::string_view value);
/// Whether it is ciphertext, whole or not, even with no public key beside it.
bool LooksEncrypted(std::string_view value);

/// In any dialect, also one that does not seal it.
inline bool HoldsCiphertext(const Statement& statement) {
  return statement.IsEncrypted() || LooksEncrypted(statement.literal);
}

/// Beside one, all that starts with `kDotenvxPrefix` is ciphertext.
bool HasPublicKey(const Document& document);

/// For a parsed document: seals each statement that holds ciphertext.
void SealCiphertext(std::string_view source, Document& document);
/// The same for a dialect that only warns of it.
void WarnOfCiphertext(Builder& builder, const Document& document);

}  // namespace dotenv::syntax
