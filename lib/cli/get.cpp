#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"

namespace dotenv::cli {

int Get(CommandLine& line) {
  std::optional<std::string> key;
  line.Positional("KEY", key, true, "Stored, or else in the environment");
  line.Examples("  dotenvctl get DATABASE_URL\n  port=$(dotenvctl get PORT -f service.env)");
  LoadFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;

  const Snapshot snapshot = flags.LoadAndReport();
  if (!snapshot.Ok() || !flags.ReportOverrides(snapshot) || !flags.schema.Admits(snapshot, *key))
    return kConfigurationFault;
  auto value = snapshot.Get<std::string>(*key);
  if (value) return PrintResult(*value + "\n");
  const std::string nearest = snapshot.Explain(*key).nearest_key;
  if (std::string hint = HintForPath(*key); !hint.empty()) value.error().hint = std::move(hint);
  if (!nearest.empty()) value.error().hint = "did you mean " + nearest + "?";
  return PrintFailure({{value.error()}});
}

}  // namespace dotenv::cli
