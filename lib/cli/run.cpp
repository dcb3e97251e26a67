#include "api/instance.hpp"
#include "cli/launch.hpp"
#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/redacting_filters.hpp"
#include "cli/verbs.hpp"
#include "dotenv/redact.hpp"
#include "store/key_names.hpp"
#include "store/log.hpp"

namespace dotenv::cli {
namespace {

// A variable satisfies the schema, but would not reach the command.
bool KeepsNeededKeys(const Snapshot& snapshot, const SchemaFlags& schema) {
  if (!schema.read) return true;
  std::vector<Error> lost;
  for (const Schema::Field& field : schema.read->fields) {
    const store::Store& store = detail::Access::Of(snapshot);
    if (field.optional || store.Winner(field.key) != nullptr ||
        !Lookup(store, field.key).Exists() || store::IsSpentName(store, field.key))
      continue;
    lost.push_back(KeyProblem(field.key, "is only in the environment, which --replace leaves out",
                              "define it in a file, or leave out --replace", true));
  }
  PrintDiagnostics(lost);
  return lost.empty();
}

std::vector<Error> TooShortToMask(const std::vector<SecretValue>& secrets) {
  std::vector<Error> warnings;
  for (const SecretValue& secret : secrets) {
    if (!secret.is_stored || text::Trim(secret.value, text::IsSpace).size() >= kShortestRedacted)
      continue;
    warnings.push_back(KeyProblem(secret.key, "has a secret that is too short to be masked",
                                  "use at least " + std::to_string(kShortestRedacted) + " bytes",
                                  false));
    if (secret.is_guess) warnings.back() = store::AsNotice(warnings.back());
  }
  return warnings;
}

}  // namespace

int Run(CommandLine& line) {
  bool replace = false;
  bool redact = false;
  std::vector<std::string> command;
  line.Flag("--replace", replace, "Pass on the loaded keys only");
  line.Flag("--redact", redact, "Mask secrets of 4 bytes or more in its output and errors");
  line.Command(command);
  line.Examples(
      "  dotenvctl run -- ./server --port 8080\n"
      "  dotenvctl run --profile ci --schema .env.example --redact -- make test\n\n"
      "Exit status: the command's own; 125 if the load or usage is at fault, 126 if the\n"
      "command cannot run, 127 if it is not found.");
  LoadFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop == kFine ? kFine : kLaunchFailed;
  if (command.empty()) {
    line.Reject("expected a command after --");
    return kLaunchFailed;
  }

  const Snapshot snapshot = flags.LoadAndReport();
  if (!snapshot.Ok() || (!replace && !flags.ReportOverrides(snapshot)) ||
      !flags.schema.Admits(snapshot) || (replace && !KeepsNeededKeys(snapshot, flags.schema))) {
    return kLaunchFailed;
  }
  const auto variables = ChildVariables(snapshot, replace);
  if (!variables) {
    PrintFailure(variables.error());
    return kLaunchFailed;
  }
  if (!redact) return Launch(command, *variables);
  const std::vector<SecretValue> secrets = SecretValues(snapshot);
  if (!ReportFindings(TooShortToMask(secrets), snapshot)) return kLaunchFailed;
  return Launch(command, *variables, RedactingFilters(secrets));
}

}  // namespace dotenv::cli
