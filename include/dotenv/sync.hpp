#pragma once

#include <filesystem>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/check.hpp"
#include "dotenv/edit.hpp"

namespace dotenv {

struct SyncResult {
  std::vector<std::string> added{};
  /// These were not added: a line in the file would override the variable.
  std::vector<std::string> in_environment{};
};

/// Adds to `file` each key that `schema` assigns and `loaded` lacks, with its comments and its
/// value as the example has them. It takes the care of `SetValue`, and changes no existing line.
/// It refuses if the load failed in a way that may have hidden a key.
[[nodiscard]] DOTENV_API tl::expected<SyncResult, LoadError> AddMissingKeys(
    const std::filesystem::path& file, const Schema& schema, const Snapshot& loaded,
    const EditOptions& options = {});

}  // namespace dotenv
