#include "cli/launch.hpp"
#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"

namespace dotenv::cli {

int Run(CommandLine& line) {
  bool replace = false;
  std::vector<std::string> command;
  line.Flag("--replace", replace, "Pass on the loaded keys only");
  line.Command(command);
  line.Examples(
      "  dotenvctl run -- ./server --port 8080\n"
      "  dotenvctl run --profile ci --no-override -- make test\n\n"
      "Exit status: the command's own; 125 if the load or usage is at fault, 126 if the\n"
      "command cannot run, 127 if it is not found.");
  LoadFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop == kFine ? kFine : kLaunchFailed;
  if (command.empty()) {
    line.Reject("expected a command after --");
    return kLaunchFailed;
  }

  const Snapshot snapshot = flags.LoadAndReport();
  if (!snapshot.Ok() || (!replace && !flags.ReportOverrides(snapshot))) return kLaunchFailed;
  const auto variables = ChildVariables(snapshot, replace);
  if (variables) return Launch(command, *variables);
  PrintFailure(variables.error());
  return kLaunchFailed;
}

}  // namespace dotenv::cli
