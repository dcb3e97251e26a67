#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "dotenv/diff.hpp"

namespace dotenv::compare {

/// One key of one side of a diff.
struct KeyState {
  std::string key{};
  ConfigDiff::Side side{};
  bool secret = false;
  bool is_masked = false;                ///< its value is not known
  std::optional<std::string> written{};  ///< its text in the file, if a load could not decrypt it
};

/// Reads the JSON of `RenderKeyTable`.
tl::expected<std::vector<KeyState>, LoadError> ReadSavedReport(const std::filesystem::path& file,
                                                               Limits limits);

}  // namespace dotenv::compare
