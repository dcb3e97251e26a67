#pragma once

#include <cstddef>
#include <vector>

#include "cli/load_flags.hpp"

namespace dotenv::cli {

struct Findings {
  std::vector<Error> found{};
  std::size_t omitted = 0;
};

/// Loads what the flags name and checks it, against their schema if they have one. A warning stays
/// a warning.
Findings CheckOne(const LoadFlags& flags);

/// The same for each directory of the tree that starts at the flags' directory, with each of its
/// profiles, and against its example and those above it. The hint of a finding says which loads
/// have it. The flags are changed on the way.
Findings CheckTree(LoadFlags& flags);

}  // namespace dotenv::cli
