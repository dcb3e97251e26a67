#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "dotenv/edit.hpp"

namespace dotenv::cli {

int Convert(CommandLine& line) {
  std::optional<Dialect> target;
  line.Option("--to", "DIALECT", DialectReader([&](Dialect dialect) { target = dialect; }),
              "The tool that must read back exactly these values");
  line.Examples(
      "  dotenvctl convert --to systemd > service.env\n"
      "  dotenvctl convert -f app.env --dialect python --to docker");
  LoadFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;
  if (!target) return line.Reject("--to is required");

  const Snapshot snapshot = flags.LoadAndReport();
  if (!snapshot.Ok() || !flags.schema.Admits(snapshot)) return kConfigurationFault;
  const auto file = Serialize(EntriesToWrite(snapshot), *target);
  if (file) return PrintResult(*file);
  return PrintFailure({WithSecretNamesHidden(file.error().errors, snapshot)});
}

}  // namespace dotenv::cli
