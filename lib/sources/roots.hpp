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

/// Highest priority first, each path once. `base` is absolute. It touches no file, and `rules`
/// says which platform's conventions apply.
std::vector<Root> DefaultRoots(const std::string& base, const LoadOptions& options,
                               int parent_depth, const host::Environment& environment,
                               host::PathRules rules);

}  // namespace dotenv::sources
