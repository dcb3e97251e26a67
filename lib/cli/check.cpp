#include "dotenv/check.hpp"

#include <algorithm>
#include <utility>

#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "host/path.hpp"

namespace dotenv::cli {

int Check(CommandLine& line) {
  std::string format = "text";
  std::string schema_file;
  line.Choice("--format", {"text", "json", "sarif", "github"}, format, "None shows a value");
  line.Option("--schema", "FILE", schema_file, "A .env.example whose keys must all have a value");
  line.Examples(
      "  dotenvctl check --strict-undefined\n"
      "  dotenvctl check --schema .env.example --format github --fail-on-warning");
  LoadFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;

  LoadOptions options = flags.Options();
  // Here it sets the exit status alone, and the report shows warnings as warnings.
  const bool fail_on_warning = std::exchange(options.fail_on_warning, false);
  std::optional<Schema> schema;
  std::vector<Error> found;
  if (!schema_file.empty()) {
    auto loaded = Schema::Load(host::FromUtf8(schema_file), options, flags.limits);
    if (loaded) {
      schema = std::move(*loaded);
      options.secret_keys = schema->SensitiveKeys();
    } else {
      found = std::move(loaded.error().errors);
    }
  }

  ReportOptions report = ReportOptionsFor(format, host::Stream::kOut);
  // Without its schema, a load could not tell which keys are sensitive.
  if (found.empty()) {
    const Snapshot snapshot = flags.Load(options);
    found = schema ? dotenv::Check(snapshot, *schema) : dotenv::Check(snapshot);
    for (Error& warning : flags.OverrideWarning(snapshot)) found.push_back(std::move(warning));
    report.omitted = snapshot.OmittedErrors();
  }
  const bool failed = std::any_of(found.begin(), found.end(),
                                  [&](const Error& each) { return each.fatal || fail_on_warning; });
  return PrintResult(RenderDiagnostics(found, report), failed ? kConfigurationFault : kFine);
}

}  // namespace dotenv::cli
