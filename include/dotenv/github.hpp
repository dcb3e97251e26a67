#pragma once

#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/export.hpp"
#include "dotenv/snapshot.hpp"

namespace dotenv {

/// Hands values to the later steps of a GitHub Actions job. Both texts hold secrets.
struct GithubExport {
  /// An `::add-mask::` line for each line of each secret, unless it is only punctuation. It must
  /// reach standard output first.
  std::string masks{};
  /// To append to the file that `$GITHUB_ENV` names.
  std::string assignments{};
  /// Of keys that the runner does not let a step set, and then notices of secrets that are short,
  /// common or only punctuation.
  std::vector<Error> warnings{};
};

/// For the stored values. It gives an error for each key that the file's format cannot carry.
[[nodiscard]] DOTENV_API tl::expected<GithubExport, LoadError> ExportForGithub(
    const Snapshot& snapshot);

}  // namespace dotenv
