#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "dotenv/config_expression.hpp"
#include "host/path.hpp"
#include "text/json_writer.hpp"

namespace dotenv::cli {
namespace {

using config::Config;
using config::FieldType;

FieldType TypeNamed(std::string_view name) {
  return name == "number"    ? FieldType::kNumber
         : name == "boolean" ? FieldType::kBoolean
         : name == "path"    ? FieldType::kPath
                             : FieldType::kString;
}

std::string AsJsonArray(const std::vector<std::string>& names) {
  text::JsonWriter json;
  json.Array([&] {
    for (const std::string& name : names) json.String(name);
  });
  return json.Finish();
}

}  // namespace

int Resolve(CommandLine& line) {
  std::optional<std::string> file;
  std::optional<std::string> expression;
  std::string type;
  std::string schema;
  std::string emit = "json";
  std::string runtime;
  std::string project_dir;
  std::string out_dir;
  std::string platform = "node";
  bool list_required = false;
  const auto read_expression = [&](const std::string& value) {
    expression = value;
    return "";
  };
  line.Positional("FILE", file, false, "A JSON document; - is stdin");
  line.Option("--expr", "TEXT", read_expression, "One expression instead");
  line.Choice("--type", {"string", "number", "boolean", "path"}, type, "That expression's type");
  line.Option("--schema", "FILE", schema, "A JSON Schema with the types of the document's fields");
  line.Choice("--emit", {"json", "js"}, emit, "The values, or a module that finds them later");
  line.Option(
      "--runtime", "MODULE|inline", runtime,
      "What that module imports its helpers from; with inline it runs by itself on Node.js");
  line.Flag("--list-required", list_required,
            "Print the variables that have no fallback, and stop");
  line.Option("--project-dir", "DIR", project_dir,
              "For ./ and __projectdir__ (default: the file's)");
  line.Option("--out-dir", "DIR", out_dir, "For __outdir__ (default: .)");
  line.Choice("--platform", {"node", "bun", "cloudflare"}, platform, "Refuse what it lacks");
  line.Examples(
      "  dotenvctl resolve config.json --schema config.schema.json\n"
      "  dotenvctl resolve config.json --emit js --runtime inline > config.mjs\n"
      "  dotenvctl resolve --expr '($PORT || 3000)' --type number");
  LoadFlags flags(line, {.has_own_schema = true});
  if (const auto stop = flags.Parse()) return *stop;
  if (file.has_value() == expression.has_value())
    return line.Reject("expected either FILE or --expr");
  if (file && !type.empty()) return line.Reject("--type is for --expr; a document takes --schema");
  if (line.WasGiven("--runtime") && (emit != "js" || runtime.empty()))
    return line.Reject("--runtime needs --emit js, and a module's name or inline");

  const config::CompileOptions options{
      .project_dir = host::FromUtf8(project_dir),
      .schema_file = host::FromUtf8(schema),
      .target = config::Target::Named(platform).value_or(config::Target{}),
      .limits = flags.limits,
      .encoding = flags.Options().encoding};
  const auto config = file ? Config::CompileFile(host::FromUtf8(*file), options)
                           : Config::CompileExpression(*expression, TypeNamed(type), options);
  if (!config) return PrintFailure(config.error());
  PrintDiagnostics(config->Warnings());
  if (list_required) return PrintResult(AsJsonArray(config->RequiredVariables()));
  if (runtime == "inline")
    return PrintResult(config->EmitStandaloneJavaScript(host::FromUtf8(out_dir)));
  if (emit == "js")
    return PrintResult(runtime.empty() ? config->EmitJavaScript()
                                       : config->EmitJavaScript(runtime));

  const Snapshot snapshot = flags.LoadAndReport();
  if (!snapshot.Ok()) return kConfigurationFault;
  const auto resolved = config->Evaluate(config::HostPlatform(snapshot, host::FromUtf8(out_dir)));
  if (!resolved) return PrintFailure(resolved.error());
  PrintDiagnostics(resolved->warnings);
  return PrintResult(resolved->json);
}

}  // namespace dotenv::cli
