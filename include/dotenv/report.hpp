#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "dotenv/error.hpp"
#include "dotenv/explanation.hpp"
#include "dotenv/export.hpp"
#include "dotenv/snapshot.hpp"

// Renderers. Whatever a key, path or value holds, it cannot break the format, forge a line or
// drive a terminal. Each result is empty or ends with a newline.
namespace dotenv {

enum class ReportFormat { kText, kJson, kSarif, kGithub };

struct ReportOptions {
  /// SARIF and GitHub are for diagnostics; the other renderers give text for them.
  ReportFormat format = ReportFormat::kText;
  /// Paths below this directory are shown relative to it, except in JSON. Empty keeps them whole.
  std::filesystem::path relative_to{};
  bool color = false;
  /// Whether text and GitHub diagnostics end with a line of counts.
  bool summary = true;
  /// `Snapshot::OmittedErrors()`, to be counted with the diagnostics.
  std::size_t omitted = 0;
  /// A trace leaves out what was only considered, or missing.
  bool brief = false;
  /// The project's paths start at `relative_to`, or else at the working directory, and have `/`:
  /// in JSON and in messages too. Other paths, such as /run/secrets, stay whole.
  bool relative = false;
  /// SARIF and GitLab need a place for each problem, and put one that is in no file here.
  std::filesystem::path default_file{};
  /// With `kJson`, diagnostics take the form of GitLab's Code Quality report.
  bool gitlab = false;
};

/// The `relative_to` that SARIF, GitHub and GitLab need: the top of the git checkout that holds
/// `directory`, else `$GITHUB_WORKSPACE` or `$CI_PROJECT_DIR` if that holds it, else empty.
[[nodiscard]] DOTENV_API std::filesystem::path RepositoryRoot(
    const std::filesystem::path& directory = ".");

DOTENV_API std::string RenderDiagnostics(const std::vector<Error>& errors,
                                         const ReportOptions& options = {});

/// The last load's trace and errors: what a service logs at start-up.
DOTENV_API std::string RenderTrace(const Snapshot& snapshot, const ReportOptions& options = {});

DOTENV_API std::string RenderExplanation(const Explanation& explanation,
                                         const ReportOptions& options = {});

/// Every defined key with its value and origin.
DOTENV_API std::string RenderKeyTable(const Snapshot& snapshot, ExplainOptions explain = {},
                                      const ReportOptions& options = {});

}  // namespace dotenv
