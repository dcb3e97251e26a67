#include <cerrno>
#include <fstream>
#include <system_error>

#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "dotenv/github.hpp"
#include "host/environment.hpp"
#include "text/chars.hpp"

namespace dotenv::cli {
namespace {

int CannotAppend(const std::string& path) {
  const std::string reason = std::generic_category().message(errno);
  return PrintFailure(
      {{{.kind = ErrorKind::kIo,
         .message = text::Concat({"Cannot write ", path, ": ", reason}),
         .hint = "GITHUB_ENV names this file; in a container, it must be mounted"}}});
}

bool EndsInsideALine(const std::filesystem::path& file) {
  std::ifstream in(file, std::ios::binary);
  return in.seekg(-1, std::ios::end) && in.get() != '\n';
}

// No mask is printed unless the file opens, and nothing is written unless all masks are printed.
int HandOver(const GithubExport& exported, const std::string& path) {
  namespace fs = std::filesystem;
  const fs::path file = host::FromUtf8(path);
  const auto before = host::Stat(path);
  const bool needs_newline =
      before && before->type == host::FileType::kRegular && EndsInsideALine(file);
  std::ofstream out(file, std::ios::app | std::ios::binary);
  if (!out) return CannotAppend(path);
  std::error_code unsupported;
  if (!before) fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write, unsupported);

  if (const int status = PrintResult(exported.masks); status != kFine) return status;
  out << (needs_newline ? "\n" : "") << exported.assignments;
  out.close();
  return out ? kFine : CannotAppend(path);
}

}  // namespace

int GithubEnv(CommandLine& line) {
  line.Examples(
      "  dotenvctl github-env --profile ci --schema .env.example\n\n"
      "Its standard output holds secrets, and must go to the runner: do not redirect it.");
  LoadFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;
  const host::Environment variables = host::Environment::OfProcess();
  const std::string path(variables.Find("GITHUB_ENV", host::kVariableNamesIgnoreCase).value_or(""));
  if (path.empty())
    return line.Reject("GITHUB_ENV is not set; this verb is for a step of GitHub Actions");

  const Snapshot snapshot = flags.LoadAndReport();
  if (!snapshot.Ok() || !flags.ReportOverrides(snapshot) || !flags.schema.Admits(snapshot))
    return kConfigurationFault;
  const auto exported = ExportForGithub(snapshot);
  if (!exported) return PrintFailure(exported.error());
  return ReportFindings(exported->warnings, snapshot) ? HandOver(*exported, path)
                                                      : kConfigurationFault;
}

}  // namespace dotenv::cli
