#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "discover/roots.hpp"
#include "dotenv/options.hpp"
#include "host/directory.hpp"

namespace dotenv::discover {

/// How many entries of a directory are searched for `.env.secret` in another letter case.
inline constexpr std::size_t kMaxSearchedEntries = 2048;

/// The files of one root, lowest priority first.
std::vector<std::string> LayerNames(const LoadOptions& options);

/// The spellings of `.env.secret` that exist in `directory`, with the lower-case one last. Where
/// the listing is not complete, only the usual spellings are tried.
host::Listing FindSecretFiles(const std::string& directory);

/// Drops each root that is the same directory as an earlier one, as through a symlink.
void DropRepeatedRoots(std::vector<Root>& roots);

}  // namespace dotenv::discover
