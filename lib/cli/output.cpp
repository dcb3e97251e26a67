#include "cli/output.hpp"

#include <algorithm>
#include <cstdlib>
#include <set>

#include "api/instance.hpp"
#include "cli/command_line.hpp"
#include "store/key_names.hpp"
#include "store/log.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::cli {
namespace {

bool WantsColor(host::Stream stream) {
  const char* no_color = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return (no_color == nullptr || *no_color == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb") &&
         host::SupportsColor(stream);
}

}  // namespace

int PrintResult(std::string_view text, int status) {
  const auto written = host::Write(host::Stream::kOut, text);
  if (written) return status;
  PrintError("dotenvctl: cannot write to standard output: " + written.error().reason + "\n");
  return kConfigurationFault;
}

void PrintError(std::string_view text) {
  static_cast<void>(host::Write(host::Stream::kError, text));
}

ReportOptions ReportOptionsFor(std::string_view format, host::Stream stream) {
  return {.format = format == "json" || format == "gitlab" ? ReportFormat::kJson
                    : format == "sarif"                    ? ReportFormat::kSarif
                    : format == "github"                   ? ReportFormat::kGithub
                                                           : ReportFormat::kText,
          .relative_to = ".",
          .color = WantsColor(stream),
          .gitlab = format == "gitlab"};
}

void PrintDiagnostics(const std::vector<Error>& errors, std::size_t omitted) {
  if (errors.empty()) return;
  ReportOptions options = ReportOptionsFor("text", host::Stream::kError);
  options.summary = false;
  options.omitted = omitted;
  PrintError(RenderDiagnostics(errors, options));
}

int PrintFailure(const LoadError& failure) {
  PrintDiagnostics(failure.errors, failure.omitted);
  return kConfigurationFault;
}

bool ReportFindings(std::vector<Error> found, bool fails_on_warning) {
  for (Error& each : found) {
    if (!each.fatal && fails_on_warning) each = store::AsFailure(each);
  }
  PrintDiagnostics(found);
  return std::none_of(found.begin(), found.end(), [](const Error& each) { return each.fatal; });
}

bool ReportFindings(std::vector<Error> found, const Snapshot& snapshot) {
  return ReportFindings(std::move(found), detail::Access::Of(snapshot).policy.fails_on_warning);
}

Error KeyProblem(std::string_view key, std::string_view problem, std::string_view hint,
                 bool fatal) {
  return {.kind = fatal ? ErrorKind::kParse : ErrorKind::kWarning,
          .message = text::Concat({text::Abbreviate(key), " ", problem}),
          .hint = std::string(hint),
          .fatal = fatal,
          .key = text::Abbreviate(key)};
}

std::vector<Error> WithSecretNamesHidden(std::vector<Error> problems, const Snapshot& snapshot) {
  if (problems.empty()) return problems;
  std::set<std::string> hidden;
  for (const std::string_view key : snapshot.DefinedKeys()) {
    if (detail::Access::Of(snapshot).Secrecy().HidesName(key)) hidden.insert(text::Abbreviate(key));
  }
  for (Error& problem : problems) {
    if (!hidden.contains(problem.key)) continue;
    problem.message = text::ReplaceAll(problem.message, problem.key, kMask);
    problem.key = kMask;
  }
  return problems;
}

std::vector<Snapshot::Entry> EntriesToWrite(const Snapshot& snapshot) {
  const store::Store& store = detail::Access::Of(snapshot);
  std::vector<Snapshot::Entry> entries = snapshot.Entries();
  std::erase_if(entries, [&](const Snapshot::Entry& each) {
    // Beside an empty value too, the file would be read in place of the value.
    const std::string_view key = KeyOfFileKey(store, each.first);
    return IsAlias(store, each.first) || IsSpentName(store, each.first) ||
           (!key.empty() && HasSettledFileOf(store, key) &&
            store.FindStored(KeyOfAlias(store, key)) != nullptr);
  });
  return entries;
}

}  // namespace dotenv::cli
