#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "dotenv/report.hpp"
#include "report/relocator.hpp"

// Diagnostics for CI systems, which mark the lines of a checkout.
namespace dotenv::report {

/// With `/` on every platform, and with `..` for a file above `options.relative_to`: a CI system
/// can mark only the paths that it can resolve against its checkout.
std::string PortablePath(std::string_view file, const ReportOptions& options);
/// The same for the error's file, or for `options.default_file` if it has none.
std::string PathToMark(const Error& error, const ReportOptions& options);
/// Takes the place from each error whose source cannot be marked, such as an override or a missing
/// file, and has its message name that source. GitLab can mark no file outside the repository.
std::vector<Error> WithRealFilesOnly(std::vector<Error> errors, const ReportOptions& options);
std::string MessageWithHint(const Error& error);

/// Tells the results of one report apart, and gives each the same text in the next run.
class Fingerprints {
 public:
  explicit Fingerprints(const ReportOptions& options)
      : relocator_({.relative_to = options.relative_to, .relative = true}) {}

  std::string Next(std::string_view path, const Error& error);

 private:
  Relocator relocator_;
  std::map<std::string, int> occurrences_;
};

std::string DiagnosticsAsSarif(const std::vector<Error>& errors, const ReportOptions& options);
std::string DiagnosticsAsGithub(const std::vector<Error>& errors, const ReportOptions& options);
std::string DiagnosticsAsGitlab(const std::vector<Error>& errors, const ReportOptions& options);

}  // namespace dotenv::report
