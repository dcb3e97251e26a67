#include "dotenv/check.hpp"

#include <algorithm>
#include <utility>

#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/report_flags.hpp"
#include "cli/verbs.hpp"
#include "host/path.hpp"

namespace dotenv::cli {
namespace {

void PlaceInRepository(const LoadFlags& flags, ReportOptions& report) {
  const std::filesystem::path first =
      flags.files.empty() ? host::FromUtf8(flags.directory) / ".env" : flags.files.front();
  std::filesystem::path root = RepositoryRoot();
  if (root.empty()) root = RepositoryRoot(first.parent_path());
  if (!root.empty()) report.relative_to = root;
  report.default_file = report.relative_to;
  for (const auto& file :
       {host::FromUtf8(flags.schema.file), first, first.parent_path() / ".env.example"}) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(file, ignored)) continue;
    report.default_file = file;
    break;
  }
}

}  // namespace

int Check(CommandLine& line) {
  ReportFlags report_flags(line, {"text", "json", "sarif", "github", "gitlab"},
                           "None shows a value");
  bool fail_on_notice = false;
  line.Flag("--fail-on-notice", fail_on_notice, "Exit 1 after a notice or a warning");
  line.Examples(
      "  dotenvctl check --strict-undefined\n"
      "  dotenvctl check --schema .env.example --format github --fail-on-warning");
  LoadFlags flags(line, {.may_lack_keys = true});
  if (const auto stop = flags.ParseUsage()) return *stop;

  const auto schema_read = flags.ReadSchema();
  const std::optional<Schema>& schema = flags.schema.read;
  LoadOptions options = flags.Options();
  options.audit_ciphertext = true;
  // Here it sets the exit status alone, and the report shows warnings as warnings.
  const bool fail_on_warning = std::exchange(options.fail_on_warning, false);

  ReportOptions report = report_flags.Options();
  if (report.format == ReportFormat::kSarif || report.format == ReportFormat::kGithub ||
      report.gitlab)
    PlaceInRepository(flags, report);
  std::vector<Error> found;
  if (!schema_read) {
    found = schema_read.error().errors;
  } else {
    const Snapshot snapshot = flags.Load(options);
    found = schema ? dotenv::Check(snapshot, *schema) : dotenv::Check(snapshot);
    for (Error& warning : flags.OverrideWarning(snapshot)) found.push_back(std::move(warning));
    report.omitted = snapshot.OmittedErrors();
  }
  const bool failed = std::any_of(found.begin(), found.end(), [&](const Error& each) {
    return each.fatal || fail_on_notice || (fail_on_warning && !each.notice);
  });
  return PrintResult(RenderDiagnostics(found, report), failed ? kConfigurationFault : kFine);
}

}  // namespace dotenv::cli
