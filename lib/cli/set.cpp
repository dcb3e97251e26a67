#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "sources/whole_file.hpp"
#include "syntax/dialect.hpp"
#include "text/chars.hpp"

namespace dotenv::cli {
namespace {

// The edit is right, but an `#include` after it may define the key again.
void WarnIfOverridden(const std::filesystem::path& file, const std::string& key,
                      const std::string& value, const LoadFlags& flags) {
  const EditOptions edit = flags.OptionsForEditing();
  if (!syntax::RulesOf(edit.dialect).has_includes) return;
  DotEnv env(flags.limits);
  static_cast<void>(env.LoadFiles({file}, {.case_sensitive_keys = edit.case_sensitive_keys,
                                           .dialect = edit.dialect,
                                           .encoding = edit.encoding}));
  if (env.TryGetValue(key).value_or(value) == value) return;
  PrintDiagnostics({KeyProblem(key, "was set, but a file that is included later overrides it",
                               "dotenvctl explain shows which", false)});
}

}  // namespace

int Set(CommandLine& line) {
  std::optional<std::string> key;
  std::optional<std::string> value;
  bool from_input = false;
  bool keep_newline = false;
  line.Positional("KEY", key, true, "Its last definition is changed, or one is added");
  line.Positional("VALUE", value, false, "Literal text; it is quoted as the dialect needs");
  line.Flag("--stdin", from_input, "Read the value from standard input, less one final newline");
  line.Flag("--keep-newline", keep_newline, "With --stdin, keep that newline");
  line.Examples(
      "  dotenvctl set PORT 8080\n"
      "  dotenvctl set -f compose.env --dialect compose -- FLAGS '-v -x'\n"
      "  openssl rand -hex 16 | dotenvctl set -f .env.secret API_TOKEN --stdin");
  LoadFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;
  const auto file = flags.FileToEdit();
  if (!file) return line.Reject("expected one file to edit");
  if (from_input == value.has_value()) return line.Reject("expected either VALUE or --stdin");

  if (from_input) {
    auto input = sources::ReadWholeFile("-", flags.limits);
    if (!input) return PrintFailure(input.error());
    value = keep_newline ? input->bytes : text::WithoutFinalNewline(input->bytes);
  }
  const auto done = SetValue(*file, *key, *value, flags.OptionsForEditing());
  if (!done) return PrintFailure(done.error());
  WarnIfOverridden(*file, *key, *value, flags);
  return kFine;
}

}  // namespace dotenv::cli
