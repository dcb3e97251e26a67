#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"

namespace dotenv::cli {

int Trace(CommandLine& line) {
  std::string format = "text";
  line.Choice("--format", {"text", "json"}, format, "Neither shows a value");
  line.Examples("  dotenvctl trace\n  dotenvctl trace --home --format json");
  LoadFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;

  const Snapshot snapshot = flags.Load(flags.Options());
  return PrintResult(RenderTrace(snapshot, ReportOptionsFor(format, host::Stream::kOut)),
                     snapshot.Ok() ? kFine : kConfigurationFault);
}

}  // namespace dotenv::cli
