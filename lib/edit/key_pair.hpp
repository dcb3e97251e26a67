#pragma once

#include <string>
#include <string_view>
#include <tl/expected.hpp>

#include "dotenv/edit.hpp"
#include "store/source.hpp"

namespace dotenv::edit {

/// What dotenvx adds to the names of a file's keys, such as "_PRODUCTION".
std::string KeySuffixOf(std::string_view path);
/// The one named after the file, else the last, else an empty string.
std::string_view PublicKeyIn(const store::Source& source);

struct KeyPair {
  std::string public_key{};
  std::string new_in{};  ///< the key file, if the pair is new
};

/// The pair that `.env.keys` beside the file has for it. If it has none and `may_create`, a new
/// one's private key is on the disk when this returns. Otherwise the public key is empty.
tl::expected<KeyPair, LoadError> KeyPairFor(const std::string& path, bool may_create,
                                            const EditOptions& options);

LoadError CannotEncrypt(const std::string& path, const CipherFailure& failure);

}  // namespace dotenv::edit
