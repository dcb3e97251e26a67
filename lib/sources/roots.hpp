#pragma once

#include <string>
#include <vector>

#include "dotenv/options.hpp"
#include "host/environment.hpp"
#include "host/path.hpp"

namespace dotenv::sources {

struct Root {
  RootKind kind;
  std::string path;  ///< absolute
};

/// Nearest first.
std::vector<std::string> ParentsOf(std::string directory, int depth, host::PathRules rules);

/// Highest priority first, each path once. `base` is absolute. `rules` says which
/// platform's conventions apply, and what a directory's parent is.
std::vector<Root> DefaultRoots(const std::string& base, const LoadOptions& options,
                               int parent_depth, const host::Environment& environment,
                               host::PathRules rules);

}  // namespace dotenv::sources
