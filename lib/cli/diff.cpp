#include "dotenv/diff.hpp"

#include <algorithm>
#include <set>

#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/report_flags.hpp"
#include "cli/verbs.hpp"
#include "host/path.hpp"

namespace dotenv::cli {
namespace {

// The options that say what the other configuration is.
struct Target {
  explicit Target(CommandLine& line) {
    line.Option("--to-profile", "NAME", profile, "The same layers with this profile; '' for none");
    line.ListOption("--to-file", "PATH", PathReader([this](const std::filesystem::path& path) {
                      files.push_back(path);
                    }),
                    "This file and no layers; repeatable");
    line.Option("--to-dir", "DIR",
                PathReader([this](const std::filesystem::path& path) { directory = path; }),
                "The layers that start there");
    const auto read_report = [this](const std::filesystem::path& path) { report = path; };
    line.Option("--from-report", "FILE", PathReader(read_report),
                "The old side, from 'explain --format json'; - is stdin");
    line.Option("--to-report", "FILE", PathReader(read_report), "The same as the new side");
  }

  std::string Problem(const CommandLine& line, const LoadFlags& flags) const {
    const auto options = {"--to-profile", "--to-file", "--to-dir", "--from-report", "--to-report"};
    if (std::count_if(options.begin(), options.end(),
                      [&](auto name) { return line.WasGiven(name); }) != 1)
      return "expected one of --to-profile, --to-file, --to-dir, --from-report and --to-report";
    if (line.WasGiven("--to-profile") && !flags.files.empty())
      return "--to-profile needs layers, and -f reads none; use --to-file";
    if (!directory.empty() && line.WasGiven("--root"))
      return "--root would hold for both sides, so --to-dir could change nothing";
    const auto has_input = [](const auto& paths) {
      return std::find(paths.begin(), paths.end(), "-") != paths.end();
    };
    const bool is_input_taken = has_input(flags.files) || flags.schema.file == "-";
    return is_input_taken && (has_input(files) || report == "-")
               ? "standard input can be read only once"
               : "";
  }

  std::string profile;
  std::vector<std::filesystem::path> files;
  std::filesystem::path directory;
  std::filesystem::path report;
};

// The diagnostics that the first load has printed are left out.
Snapshot LoadOther(const Target& target, const CommandLine& line, LoadFlags& flags,
                   const Snapshot& first) {
  LoadOptions options = flags.Options();
  if (line.WasGiven("--to-profile")) options.profile = target.profile;
  if (line.WasGiven("--to-profile") || !target.files.empty()) options.profile_key.clear();
  flags.files = target.files;
  if (!target.directory.empty()) flags.directory = host::ToUtf8(target.directory);
  Snapshot other = flags.Load(options);

  std::set<std::string> printed;
  for (const Error& error : first.GetErrors()) printed.insert(detail::Printed(error));
  std::vector<Error> errors = other.GetErrors();
  std::erase_if(errors,
                [&](const Error& error) { return printed.contains(detail::Printed(error)); });
  PrintDiagnostics(errors, other.OmittedErrors());
  return other;
}

}  // namespace

int Diff(CommandLine& line) {
  Target target(line);
  ReportFlags report_flags(line, {"text", "json"}, "Neither shows a secret");
  line.Examples(
      "  dotenvctl diff --profile staging --to-profile production\n"
      "  dotenvctl diff -f .env --to-file .env.example\n"
      "  dotenvctl explain --format json --relative > approved.json\n"
      "  dotenvctl diff --from-report approved.json\n\n"
      "Exit status: 0 if they are alike, 1 if they differ or one does not load.");
  LoadFlags flags(line, {.may_lack_keys = true});
  if (const auto stop = flags.Parse()) return *stop;
  if (const std::string problem = target.Problem(line, flags); !problem.empty())
    return line.Reject(problem);
  if (!flags.ReportSchemaWarnings()) return kConfigurationFault;

  const auto print = [&](const ConfigDiff& diff) {
    return PrintResult(RenderDiff(diff, report_flags.Options()),
                       diff.changes.empty() ? kFine : kConfigurationFault);
  };
  const Snapshot from = flags.LoadAndReport();
  if (!target.report.empty()) {
    const auto diff = line.WasGiven("--from-report")
                          ? DiffFromReport(target.report, from, flags.limits)
                          : DiffToReport(from, target.report, flags.limits);
    return !diff ? PrintFailure(diff.error()) : from.Ok() ? print(*diff) : kConfigurationFault;
  }
  const Snapshot to = LoadOther(target, line, flags, from);
  return from.Ok() && to.Ok() ? print(dotenv::Diff(from, to)) : kConfigurationFault;
}

}  // namespace dotenv::cli
