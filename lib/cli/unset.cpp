#include "cli/edit_effects.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"

namespace dotenv::cli {

int Unset(CommandLine& line) {
  std::optional<std::string> key;
  line.Positional("KEY", key, true, "Every definition of it is removed; it need not be there");
  line.Examples("  dotenvctl unset DEBUG\n  dotenvctl unset -f .env.local OLD_URL");
  EditFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;

  const Snapshot& before = flags.Before();
  const auto removed = UnsetValue(flags.File(), *key, flags.Options());
  if (!removed) return PrintFailure(removed.error());
  if (!*removed && key->find('=') != std::string::npos) {
    line.Warn("nothing was removed; give the key alone, with no = and no value");
  } else if (!*removed) {
    PrintDiagnostics(
        {KeyProblem(*key, "is not in the file", "dotenvctl explain shows where it is", false)});
  }
  PrintDiagnostics(EffectsOfUnset(flags, *removed ? flags.Rehearse() : before, *key));
  return kFine;
}

}  // namespace dotenv::cli
