#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "dotenv/diff.hpp"
#include "store/secret_marks.hpp"

namespace dotenv::compare {

/// One key of one side of a diff.
struct KeyState {
  std::string key{};
  ConfigDiff::Side side{};
  bool secret = false;
  bool is_masked = false;                ///< its value is not known
  std::optional<std::string> written{};  ///< its text in the file, if a load could not decrypt it
  store::SecretMarks marks{};            ///< only in a diff with a report
  std::string outermost_file{};  ///< in a report: its file, or the first of those that include it
};

/// Stands for all that the files which stayed encrypted whole may define, so that a change of them
/// is not missed.
inline KeyState UnopenedFilesState(std::string checksum) {
  return {.key = "(a whole SOPS file)",
          .side = {std::string(kMask), {"<unknown>"}},
          .secret = true,
          .written = std::move(checksum)};
}

/// Reads the JSON of `RenderKeyTable`.
tl::expected<std::vector<KeyState>, LoadError> ReadSavedReport(const std::filesystem::path& file,
                                                               Limits limits);

}  // namespace dotenv::compare
