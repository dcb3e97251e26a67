#include <algorithm>

#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/report_flags.hpp"
#include "cli/tree_check.hpp"
#include "cli/verbs.hpp"
#include "host/file.hpp"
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
    const auto info = host::Stat(host::ToUtf8(file));
    if (!info || info->type != host::FileType::kRegular) continue;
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
  bool all = false;
  line.Flag("--all", all, "Every directory from here down, with each profile and its examples");
  line.Examples(
      "  dotenvctl check --strict-undefined\n"
      "  dotenvctl check --all --without-keys\n"
      "  dotenvctl check --schema .env.example --format github --fail-on-warning");
  LoadFlags flags(line, {.may_lack_keys = true});
  if (const auto stop = flags.ParseUsage()) return *stop;

  if (all && (!flags.files.empty() || line.WasGiven("--root")))
    return line.Reject("--all finds the files itself, so it takes neither -f nor --root");

  ReportOptions report = report_flags.Options();
  if (report.format == ReportFormat::kSarif || report.format == ReportFormat::kGithub ||
      report.gitlab)
    PlaceInRepository(flags, report);
  const auto schema_read = flags.ReadSchema();
  const auto [found, omitted] = !schema_read ? Findings{schema_read.error().errors}
                                : all        ? CheckTree(flags)
                                             : CheckOne(flags);
  report.omitted = omitted;
  // Here it sets the exit status alone, and the report shows warnings as warnings.
  const bool fail_on_warning = flags.Options().fail_on_warning;
  const bool failed = std::any_of(found.begin(), found.end(), [&](const Error& each) {
    return each.fatal || fail_on_notice || (fail_on_warning && !each.notice);
  });
  return PrintResult(RenderDiagnostics(found, report), failed ? kConfigurationFault : kFine);
}

}  // namespace dotenv::cli
