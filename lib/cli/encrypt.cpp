#include <set>

#include "cli/cipher_edit.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "host/file.hpp"
#include "host/path.hpp"
#include "sources/standalone_file.hpp"

namespace dotenv::cli {
namespace {

// A value that is misread is encrypted as it reads, and its text can then cause no warning.
std::vector<Error> LastWarnings(const Snapshot& before, const CipherEdit& edit,
                                const EditFlags& flags) {
  const std::set<std::string_view> changed(edit.changed.begin(), edit.changed.end());
  std::vector<Error> warnings = before.GetErrors();
  std::erase_if(warnings, [&](const Error& each) {
    return each.fatal || each.notice || !changed.contains(each.key) ||
           !host::IsSameFile(each.file, host::ToUtf8(flags.File()));
  });
  for (Error& each : warnings)
    each.hint = "it was encrypted as it reads; if that is wrong, give it anew with dotenvctl set";
  return warnings;
}

}  // namespace

int Encrypt(CommandLine& line) {
  std::vector<std::string> keys;
  line.Positionals("KEYS", keys, "Without them, all but those whose names end in _PLAIN");
  line.Examples(
      "  dotenvctl encrypt\n"
      "  dotenvctl encrypt --profile production DB_PASSWORD API_TOKEN");
  EditFlags flags(line);
  if (const auto stop = ParseKeys(line, flags, keys)) return *stop;

  const bool can_be_edited = !sources::IsReadOnce(flags.File());
  const Snapshot before = can_be_edited ? flags.LoadWithNeighbours() : Snapshot();
  const auto edit = EncryptValues(flags.File(), keys, flags.OptionsWithKeys());
  if (edit) PrintDiagnostics(LastWarnings(before, *edit, flags));
  return Conclude(edit, "Encrypted", !keys.empty(), flags);
}

}  // namespace dotenv::cli
