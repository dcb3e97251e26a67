#include <algorithm>

#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/report_flags.hpp"
#include "cli/verbs.hpp"

namespace dotenv::cli {

int Explain(CommandLine& line) {
  std::optional<std::string> key;
  ExplainOptions explain;
  line.Positional("KEY", key, false, "Without it, a table of every key");
  ReportFlags report_flags(line, {"text", "json"}, "How to write it");
  line.Flag("--reveal", explain.reveal, "Show secrets");
  line.Examples("  dotenvctl explain DATABASE_URL\n  dotenvctl explain --profile production");
  LoadFlags flags(line, {.may_lack_keys = true});
  if (const auto stop = flags.Parse()) return *stop;
  if (!flags.ReportSchemaWarnings()) return kConfigurationFault;

  const Snapshot snapshot = flags.Load(flags.Options());
  const ReportOptions report = report_flags.Options();
  if (!key) {
    PrintDiagnostics(snapshot.GetErrors(), snapshot.OmittedErrors());
    return PrintResult(RenderKeyTable(snapshot, explain, report),
                       snapshot.Ok() ? kFine : kConfigurationFault);
  }

  // An error elsewhere, such as a file that was refused, may be why the key is as it is.
  const Explanation explanation = snapshot.Explain(*key, explain);
  const bool is_partial = flags.Options().without_keys;
  std::vector<Error> others = snapshot.GetErrors();
  std::erase_if(others, [&](const Error& error) {
    const auto same = [&](const Error& shown) {
      return shown.file == error.file && shown.line == error.line;
    };
    return std::any_of(explanation.errors.begin(), explanation.errors.end(), same) ||
           (!error.fatal && error.kind != ErrorKind::kSecurity && !(error.notice && is_partial));
  });
  PrintDiagnostics(others, snapshot.OmittedErrors());
  if (const std::string hint = HintForPath(*key);
      !hint.empty() && explanation.status == KeyStatus::kUndefined) {
    line.Warn("the argument is read as a key; " + hint);
  }
  return PrintResult(RenderExplanation(explanation, report),
                     snapshot.Ok() && explanation.value ? kFine : kConfigurationFault);
}

}  // namespace dotenv::cli
