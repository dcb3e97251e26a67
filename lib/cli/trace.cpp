#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/report_flags.hpp"
#include "cli/verbs.hpp"

namespace dotenv::cli {

int Trace(CommandLine& line) {
  bool brief = false;
  ReportFlags report_flags(line, {"text", "json"}, "Neither shows a value");
  line.Flag("--brief", brief, "Leave out the files that were only considered, or missing");
  line.Examples(
      "  dotenvctl trace\n  dotenvctl trace --brief --relative --format json > trace.json");
  LoadFlags flags(line, {.may_lack_keys = true});
  if (const auto stop = flags.Parse()) return *stop;

  const bool is_schema_fine = flags.ReportSchemaWarnings();
  const Snapshot snapshot = flags.Load(flags.Options());
  ReportOptions report = report_flags.Options();
  report.brief = brief;
  return PrintResult(RenderTrace(snapshot, report),
                     snapshot.Ok() && is_schema_fine ? kFine : kConfigurationFault);
}

}  // namespace dotenv::cli
