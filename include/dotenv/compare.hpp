#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/dotenv.hpp"
#include "dotenv/export.hpp"
#include "dotenv/report.hpp"

namespace dotenv {

struct DialectComparisonOptions {
  /// By default, all whose files have lines.
  std::vector<Dialect> dialects{};
  /// Its `dialect` is ignored, and commands never run.
  LoadOptions load{};
  Limits limits{};
  bool reveal = false;  ///< give secrets instead of `kMask`
};

/// Where dialects read the same files differently.
struct DialectComparison {
  struct Refusal {
    Dialect dialect = Dialect::kNative;
    Error error{};  ///< the first fatal one
  };

  /// Dialects that read a key alike.
  struct Group {
    std::vector<Dialect> dialects{};
    std::optional<std::string> value{};  ///< nothing if they have no such key
  };

  /// Among the dialects that did not refuse.
  struct Disagreement {
    std::string key{};
    bool secret = false;  ///< in any dialect's reading
    std::vector<Group> groups{};
  };

  [[nodiscard]] bool Agrees() const { return refusals.empty() && disagreements.empty(); }

  std::vector<Dialect> dialects{};
  std::vector<Refusal> refusals{};
  std::vector<Disagreement> disagreements{};
  bool revealed = false;
};

/// Compares what `LoadFiles` gives. A pipe, or "-" for standard input, must be the only file. It
/// fails only if a file cannot be read; a missing one too.
[[nodiscard]] DOTENV_API tl::expected<DialectComparison, LoadError> CompareDialects(
    const std::vector<std::filesystem::path>& files, const DialectComparisonOptions& options = {});

/// Compares what `load` gives. It is called with a fresh `DotEnv` for each dialect, and must load
/// with the options that it is given.
[[nodiscard]] DOTENV_API tl::expected<DialectComparison, LoadError> CompareDialectsWith(
    const std::function<LoadResult(DotEnv& env, const LoadOptions& options)>& load,
    const DialectComparisonOptions& options = {});

/// As text or JSON.
[[nodiscard]] DOTENV_API std::string RenderComparison(const DialectComparison& comparison,
                                                      const ReportOptions& options = {});

}  // namespace dotenv
