#pragma once

#include <optional>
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

/// The parents up to the nearest directory that has `.git`, nearest first, or nothing if none has
/// it. In a worktree or a submodule it is a file.
std::optional<std::vector<std::string>> ParentsInRepository(const std::string& base,
                                                            host::PathRules rules);

/// The parents that a load searches, nearest first.
std::vector<std::string> SearchedParents(const std::string& base, const LoadOptions& options,
                                         int parent_depth, host::PathRules rules);

/// Highest priority first, each path once. `base` is absolute. `rules` says which
/// platform's conventions apply, and what a directory's parent is.
std::vector<Root> DefaultRoots(const std::string& base, const LoadOptions& options,
                               int parent_depth, const host::Environment& environment,
                               host::PathRules rules);

}  // namespace dotenv::sources
