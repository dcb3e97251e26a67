#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "dotenv/options.hpp"

namespace dotenv::sources {

/// How many entries of a directory are searched for `.env.secret` in another letter case.
inline constexpr std::size_t kMaxSearchedEntries = 2048;

/// The files of one root, lowest priority first.
std::vector<std::string> LayerNames(const LoadOptions& options, const std::string& profile);

}  // namespace dotenv::sources
