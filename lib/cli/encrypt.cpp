#include <set>

#include "cli/cipher_edit.hpp"
#include "cli/commit_check.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "host/file.hpp"
#include "host/path.hpp"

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
  KeyFlags which(line, "all but @public ones and *_PLAIN");
  bool check = false;
  line.Flag("--check", check, "Change nothing; exit 1 if a secret is plain, or git has a key file");
  line.Examples(
      "  dotenvctl encrypt\n"
      "  dotenvctl encrypt --profile production 'DB_*' API_TOKEN --exclude DB_HOST\n"
      "  dotenvctl encrypt --check\n\n"
      "--check needs no key, and takes -f many times. Without -f or --profile, it also\n"
      "checks each .env file that git has in or below the directory.");
  EditFlags flags(line);
  if (const auto stop = flags.Parse(check)) return *stop;
  if (const auto stop = which.Check(line)) return *stop;
  if (check) return CheckForCommit(flags, which);

  EditOptions options = flags.OptionsWithKeys();
  options.excluded_keys = which.excluded;
  options.public_keys = flags.MarksFor(flags.File()).public_keys;
  const Snapshot& before = flags.Before();
  const auto edit = EncryptValues(flags.File(), which.keys, options);
  if (edit) PrintDiagnostics(LastWarnings(before, *edit, flags));
  if (edit && !edit->changed.empty()) PrintUnseenLines(flags);
  return Conclude(edit, "Encrypted", !which.keys.empty(), flags);
}

}  // namespace dotenv::cli
