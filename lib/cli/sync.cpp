#include "dotenv/sync.hpp"

#include "cli/edit_effects.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"

namespace dotenv::cli {
namespace {

std::string KeyList(std::string_view label, const std::vector<std::string>& keys) {
  if (keys.empty()) return "";
  return text::Printable(text::Concat({label, ": ", text::Join(keys, ", ")})) + "\n";
}

}  // namespace

int Sync(CommandLine& line) {
  line.Examples(
      "  dotenvctl sync\n"
      "  dotenvctl sync --profile production --schema deploy/production.example\n\n"
      "Without --schema, it reads the .env.example beside the file.");
  EditFlags flags(line, EditFlags::Reads::kConfiguration);
  if (const auto stop = flags.Parse()) return *stop;
  const Schema schema = flags.Load().schema.read.value_or(Schema());

  LoadOptions options = flags.AnnotatedOptions();
  // What is missing may be the cause of these.
  options.require_files = options.fail_on_warning = options.strict_undefined = false;
  options.required_files.clear();
  const Snapshot before = flags.Load().Load(options);
  const auto done = AddMissingKeys(flags.File(), schema, before, flags.Options());
  if (!done) return PrintFailure(done.error());
  PrintDiagnostics(EffectsOfSync(flags, done->added));

  const Snapshot now = done->added.empty() ? before : flags.Load().Load(options);
  PrintDiagnostics(schema.warnings);
  PrintDiagnostics(now.GetErrors(), now.OmittedErrors());
  const std::string name = host::ToUtf8(flags.File().lexically_normal());
  return PrintResult(text::Concat(
      {done->added.empty() ? "Nothing to add\n" : KeyList("Added to " + name, done->added),
       KeyList("Left to the environment", done->in_environment),
       KeyList("Still in need of a value", UnfilledKeys(now, schema))}));
}

}  // namespace dotenv::cli
