#include <algorithm>

#include "cli/cipher_edit.hpp"
#include "cli/edit_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "host/file.hpp"
#include "host/path.hpp"
#include "secrecy/key_pairs.hpp"
#include "sources/standalone_file.hpp"
#include "text/chars.hpp"

namespace dotenv::cli {
namespace {

using host::IsSameFile;

// The edit is right, but a higher layer or a later `#include` may define the key again.
void WarnIfShadowed(const std::string& key, const Explanation& now, const EditFlags& flags) {
  if (!now.origin || IsSameFile(now.origin->file, host::ToUtf8(flags.File()))) return;
  const bool builds_on_it = std::any_of(now.uses.begin(), now.uses.end(), [&](const Use& use) {
    return text::Equals(use.name, key, !flags.Options().case_sensitive_keys) &&
           IsSameFile(use.location.file, host::ToUtf8(flags.File()));
  });
  if (builds_on_it) return;
  Error warning = KeyProblem(key, "was set, but this later definition overrides it",
                             "change or remove it, with -f naming its file", false);
  warning.file = now.origin->file;
  warning.line = now.origin->line;
  warning.column = 1;
  PrintDiagnostics({warning});
}

void WarnIfExposed(const Explanation& now, const Snapshot& loaded, const EditFlags& flags) {
  const std::string file = host::ToUtf8(flags.File());
  const auto is_in_file = [&](const Explanation& each) {
    return each.origin && IsSameFile(each.origin->file, file);
  };
  if (!now.secret || now.encrypted || now.value == "" || !is_in_file(now)) return;
  const std::vector<std::string_view> keys = loaded.DefinedKeys();
  const bool has_public_key = std::any_of(keys.begin(), keys.end(), [&](std::string_view key) {
    return secrecy::IsPublicKeyName(key) && is_in_file(loaded.Explain(key));
  });
  if (!has_public_key) return;
  PrintDiagnostics(
      {KeyProblem(now.key, "is secret, but was written as plain text",
                  "run dotenvctl encrypt on it, and next time pass --encrypt", false)});
}

}  // namespace

int Set(CommandLine& line) {
  std::optional<std::string> key;
  std::optional<std::string> value;
  bool from_input = false;
  bool keep_newline = false;
  bool encrypt = false;
  line.Positional("KEY", key, true, "Its last definition is changed, or one is added");
  line.Positional("VALUE", value, false, "Literal text; it is quoted as the dialect needs");
  line.Flag("--stdin", from_input, "Read the value from standard input, less one final newline");
  line.Flag("--keep-newline", keep_newline, "With --stdin, keep that newline");
  line.Flag("--encrypt", encrypt, "Encrypt it; a key that is encrypted stays so anyway");
  line.Examples(
      "  dotenvctl set PORT 8080\n"
      "  dotenvctl set --profile production DB_HOST db.internal\n"
      "  dotenvctl set -f compose.env --dialect compose -- FLAGS '-v -x'\n"
      "  openssl rand -hex 16 | dotenvctl set -f .env.secret API_TOKEN --stdin");
  EditFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;
  if (from_input && flags.Load().schema.file == "-")
    return line.Reject("standard input can be either the schema or the value");
  if (from_input == value.has_value()) return line.Reject("expected either VALUE or --stdin");

  EditOptions options = flags.OptionsWithKeys();
  if (from_input) {
    auto input = sources::ReadWholeFile("-", options.limits);
    if (!input) return PrintFailure(input.error());
    value = keep_newline ? input->bytes : text::WithoutFinalNewline(input->bytes);
  }
  options.secret =
      !host::Stat(host::ToUtf8(flags.File())) && flags.LoadWithNeighbours().Explain(*key).secret;
  const auto done =
      encrypt ? SetEncryptedValue(flags.File(), *key, *value, options)
              : SetValue(flags.File(), *key, *value, options).map([] { return CipherEdit(); });
  if (!done) return PrintFailure(done.error());
  PrintNotices(*done);
  const Snapshot loaded = flags.LoadWithNeighbours();
  const Explanation now = loaded.Explain(*key, {.reveal = true});
  WarnIfShadowed(*key, now, flags);
  WarnIfExposed(now, loaded, flags);
  return kFine;
}

}  // namespace dotenv::cli
