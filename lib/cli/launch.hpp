#pragma once

#include <string>
#include <vector>

#include "dotenv/snapshot.hpp"
#include "host/console.hpp"

namespace dotenv::cli {

// As `env` uses them.
inline constexpr int kLaunchFailed = 125;
inline constexpr int kNotExecutable = 126;
inline constexpr int kNotFound = 127;

/// "NAME=value" for the process's variables, unless `replace`, and then the loaded ones. A
/// `KEY_FILE` that has served is left out.
tl::expected<std::vector<std::string>, LoadError> ChildVariables(const Snapshot& snapshot,
                                                                 bool replace);

/// It returns only if the command cannot start or its filtered output was lost, after saying why.
int Launch(const std::vector<std::string>& command, const std::vector<std::string>& variables,
           const host::Filters& filters = {});

}  // namespace dotenv::cli
