#pragma once

#include <string>
#include <string_view>

#include "edit/draft.hpp"

// The line of a dotenvx file that has its public key.
namespace dotenv::edit {

/// What dotenvx adds to the names of a file's keys, such as "_PRODUCTION".
std::string KeySuffixOf(std::string_view path);
/// The one named after the file, else the last, else an empty string.
std::string_view PublicKeyIn(const store::Source& source);
/// `edited` is the outcome of an edit of `draft`. This adds the public key to it if the draft has
/// none.
Draft::Bytes WithPublicKey(const Draft& draft, Draft::Bytes edited, std::string_view public_key);

}  // namespace dotenv::edit
