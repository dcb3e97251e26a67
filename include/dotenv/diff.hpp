#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/export.hpp"
#include "dotenv/options.hpp"
#include "dotenv/report.hpp"
#include "dotenv/snapshot.hpp"

namespace dotenv {

/// How one configuration differs from another. It holds no secret.
struct ConfigDiff {
  struct Side {
    std::optional<std::string> value{};  ///< `kMask` for a secret; nothing if its definition failed
    Location origin{};                   ///< no file for the environment
    /// Against a report, a secret URL with its credentials masked, if both sides may show theirs.
    std::string url{};
  };

  /// An added key has no `from`, and a removed one no `to`.
  struct Change {
    std::string key{};
    bool secret = false;  ///< on either side
    std::optional<Side> from{};
    std::optional<Side> to{};
  };

  std::vector<Change> changes{};  ///< in the order of `from`, and then the added keys
  /// Secrets whose values a saved report lacks, so that only their origins were compared, and the
  /// public parts of a URL.
  std::vector<std::string> origin_only{};
  /// Values that both sides lack the key for, so that only their texts in the files were compared.
  std::vector<std::string> text_only{};
};

/// Compares the effective values of the keys that either defines.
[[nodiscard]] DOTENV_API ConfigDiff Diff(const Snapshot& from, const Snapshot& to);

/// The same against the JSON of `RenderKeyTable`; "-" is standard input. The report may be as large
/// as `limits.max_total_size`.
[[nodiscard]] DOTENV_API tl::expected<ConfigDiff, LoadError> DiffToReport(
    const Snapshot& from, const std::filesystem::path& report, const Limits& limits = {});

/// The same with the report as the old side, so that a key which it lacks is an added one.
[[nodiscard]] DOTENV_API tl::expected<ConfigDiff, LoadError> DiffFromReport(
    const std::filesystem::path& report, const Snapshot& to, const Limits& limits = {});

/// As text or JSON.
[[nodiscard]] DOTENV_API std::string RenderDiff(const ConfigDiff& diff,
                                                const ReportOptions& options = {});

}  // namespace dotenv
