#include <algorithm>

#include "api/instance.hpp"
#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/shells.hpp"
#include "cli/verbs.hpp"
#include "dotenv/edit.hpp"
#include "host/environment.hpp"
#include "store/key_names.hpp"
#include "text/chars.hpp"
#include "text/json_writer.hpp"
#include "text/utf8.hpp"

namespace dotenv::cli {
namespace {

using Entries = std::vector<Snapshot::Entry>;

std::string AsJson(const Entries& entries, std::vector<Error>& problems) {
  text::JsonWriter json;
  json.Object([&] {
    for (const auto& [key, value] : entries) {
      json.Key(key).String(value);
      if (text::FindInvalidUtf8(value) == text::kNpos) continue;
      problems.push_back(KeyProblem(key, "is not valid UTF-8, so JSON shows U+FFFD for some bytes",
                                    "use get, or the shell or binary format", false));
    }
  });
  return json.Finish();
}

std::string AsLines(const Entries& entries, std::string_view format, std::string_view prefix,
                    std::vector<Error>& problems) {
  std::string out;
  for (const auto& [key, value] : entries) {
    if (format == "env") {
      const auto line = Serialize({{key, value}});
      if (line) {
        out.append(prefix).append(*line);
      } else {
        problems.push_back(line.error().errors.front());
      }
    } else if (format != "binary" && !text::IsName(key)) {
      problems.push_back(KeyProblem(key, "is no name in a shell, so it was left out",
                                    "use dotenvctl run to pass it on", false));
    } else if (!host::FitsEnvironment(key, value)) {
      problems.push_back(
          KeyProblem(key, "holds NUL, or = in its name", "use the JSON format", true));
    } else if (format == "shell") {
      out += text::Concat({prefix, key, "=", text::ShellWord(value), "\n"});
    } else if (format == "fish") {
      out += FishAssignment(key, value);
    } else if (format == "powershell" && text::FindInvalidUtf8(value) != text::kNpos) {
      problems.push_back(KeyProblem(key, "is not valid UTF-8, which PowerShell cannot hold",
                                    "use dotenvctl run to pass it on", true));
    } else if (format == "powershell") {
      out += PowerShellAssignment(key, value);
    } else {
      out.append(key).append("=").append(value).append(1, '\0');
    }
  }
  return out;
}

}  // namespace

int Print(CommandLine& line) {
  std::string format = "env";
  bool sorted = false;
  bool exported = false;
  bool keep_going = false;
  line.Choice("--format", {"env", "shell", "fish", "powershell", "json", "binary"}, format,
              "How to write them");
  line.Flag("--sorted", sorted, "By key, not in definition order");
  line.Flag("--export", exported, "Start each line with export (fish and powershell always do)");
  line.Flag("--keep-going", keep_going, "Print what loaded even after an error, and exit 0");
  line.Examples(
      "  dotenvctl print --profile production --format json\n"
      "  vars=$(dotenvctl print --format shell --export) || exit; eval \"$vars\"\n"
      "  dotenvctl print --format fish | source; test $pipestatus[1] = 0; or exit 1");
  LoadFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;
  if (exported && (format == "json" || format == "binary"))
    return line.Reject("--export needs the env format or a shell's");

  const Snapshot snapshot = flags.LoadAndReport();
  if (!(snapshot.Ok() && flags.schema.Admits(snapshot)) && !keep_going) return kConfigurationFault;
  Entries entries = EntriesToWrite(snapshot);
  if (format == "fish" || format == "powershell" || (format == "shell" && exported)) {
    // The shell has our variables, and a program there would refuse `KEY_FILE` beside `KEY`.
    const store::Store& store = detail::Access::Of(snapshot);
    for (const auto& [name, value] : store.environment.Raw().Variables()) {
      const std::string_view key = IsAlias(store, name) ? name : KeyOfFileKey(store, name);
      if (IsSpentName(store, name) && store.FindStored(KeyOfAlias(store, key)) != nullptr)
        entries.emplace_back(name, "");
    }
  }
  if (sorted) std::sort(entries.begin(), entries.end());

  std::vector<Error> problems;
  const std::string out = format == "json"
                              ? AsJson(entries, problems)
                              : AsLines(entries, format, exported ? "export " : "", problems);
  PrintDiagnostics(WithSecretNamesHidden(problems, snapshot));
  const bool failed =
      std::any_of(problems.begin(), problems.end(), [](const Error& each) { return each.fatal; });
  return failed && !keep_going ? kConfigurationFault : PrintResult(out);
}

}  // namespace dotenv::cli
