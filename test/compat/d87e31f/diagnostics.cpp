// error.hpp, explanation.hpp, check.hpp and report.hpp.

#include <dotenv/check.hpp>
#include <dotenv/dotenv.hpp>
#include <dotenv/error.hpp>
#include <dotenv/explanation.hpp>
#include <dotenv/report.hpp>

#include "expect.hpp"

namespace {

using namespace compat;
using namespace dotenv;

void ErrorsAndTraces() {
  const Error error{.file = "f",
                    .line = 2,
                    .column = 3,
                    .kind = ErrorKind::kIo,
                    .message = "m",
                    .hint = "h",
                    .fatal = true,
                    .key = "K",
                    .excerpt = "K=********"};
  EXPECT(Printed(error) == "f:2:3: error: m\n  hint: h");
  EXPECT(Has(Printed(LoadError{.errors = {error}, .omitted = 4}), "4 more problems"));
  EXPECT(Printed(TraceEvent{.kind = TraceKind::kLoaded, .path = "p", .text = "t", .key = ""}) ==
         "t");

  std::string names;
  for (const ErrorKind kind :
       {ErrorKind::kParse, ErrorKind::kStrict, ErrorKind::kCycle, ErrorKind::kIo,
        ErrorKind::kSecurity, ErrorKind::kCommand, ErrorKind::kWarning}) {
    EXPECT(Printed(kind) == ToString(kind));
    names += Printed(kind) + " ";
  }
  for (const TraceKind kind : {TraceKind::kConsidered, TraceKind::kLoaded, TraceKind::kMissing,
                               TraceKind::kIgnored, TraceKind::kExec, TraceKind::kSkipExisting,
                               TraceKind::kSkipFailed, TraceKind::kSearchLimited}) {
    EXPECT(Printed(kind) == ToString(kind));
    names += Printed(kind) + " ";
  }
  EXPECT(names ==
         "parse strict cycle io security command warning considered loaded missing ignored exec "
         "skip_existing skip_failed search_limited ");

  const ReportOptions options{.format = ReportFormat::kText,
                              .relative_to = ".",
                              .color = true,
                              .summary = true,
                              .omitted = 1};
  EXPECT(Has(RenderDiagnostics({error}, options), "1 error, 0 warnings, and 1 more problem"));
  EXPECT(Has(RenderDiagnostics({error}, {ReportFormat::kJson}), R"("kind": "io")"));
  EXPECT(Has(RenderDiagnostics({error}, {ReportFormat::kSarif}), R"("ruleId": "io")"));
  EXPECT(Has(RenderDiagnostics({error}, {ReportFormat::kGithub}), "::error file=f,line=2,col=3"));
}

void Explanations() {
  Write("f", "URL=old\n#include \"g\"\nHOST=db\nBAD=$[1/0]\nOUTER=file\nDB_PASSWORD=x\n");
  Write("g", "URL=$HOST$OUTER$DIR_SEP$HOOKED${NO:-d}$NONE\nRUN=$(true)\n");
  DotEnv env;
  env.OnResolveSymbol([](const std::string& name, const std::string& /*file*/) {
    return name == "HOOKED" ? std::optional<std::string>("h") : std::nullopt;
  });
  const LoadResult loaded = env.LoadFiles(
      {"f"}, {.do_not_override_existing = true,
              .allow_command_subst = true,
              .environment = std::map<std::string, std::string>{{"OUTER", "o"}, {"ONLY", "e"}}});
  EXPECT(!loaded && loaded.error().errors.at(0).key == "BAD");

  const Explanation url = env.Explain("URL");
  EXPECT(url.status == KeyStatus::kStored && url.value == "dbo/hd" && !url.secret);
  EXPECT(url.origin->file == Here("g") && url.origin->included_from.at(0).line == 2);
  EXPECT(url.shadowed.at(0).value == "old" && url.uses.at(0).location.line == 3);
  std::vector<UseKind> kinds;
  for (const Use& use : url.uses) kinds.push_back(use.kind);
  EXPECT(kinds == std::vector{UseKind::kFile, UseKind::kEnvironment, UseKind::kBuiltIn,
                              UseKind::kHook, UseKind::kFallback, UseKind::kUndefined});
  EXPECT(env.Explain("RUN").uses.at(0).kind == UseKind::kCommand);
  EXPECT(env.Explain("ONLY").status == KeyStatus::kEnvironment);
  EXPECT(env.Explain("OUTER").status == KeyStatus::kSkipped);
  EXPECT(env.Explain("BAD").status == KeyStatus::kFailed && env.Explain("BAD").errors.size() == 1);
  EXPECT(env.Explain("HOTS").status == KeyStatus::kUndefined);
  EXPECT(env.Explain("HOTS").nearest_key == "HOST");
  EXPECT(env.Explain("DB_PASSWORD").value == kMask);
  EXPECT(env.Explain("DB_PASSWORD", ExplainOptions{.reveal = true}).value == "x");
  EXPECT(Has(RenderTrace(env.GetSnapshot()), "loaded: " + Here("g")));
  EXPECT(Has(RenderKeyTable(env.GetSnapshot(), {}, {}), "dbo/hd"));

  const Location location{.file = "a", .line = 1};
  const Origin origin{.file = "b", .line = 2, .root = "r", .included_from = {location}};
  const Explanation built{
      .key = "K",
      .status = KeyStatus::kStored,
      .value = "v",
      .secret = false,
      .origin = origin,
      .shadowed = {ShadowedDefinition{.origin = origin, .value = "s", .secret = false}},
      .overrides_environment = true,
      .uses = {Use{.depth = 0,
                   .name = "N",
                   .kind = UseKind::kFile,
                   .value = "n",
                   .secret = false,
                   .location = location,
                   .failed = false,
                   .repeated = true}},
      .omitted_uses = 0,
      .errors = {},
      .searched_files = {},
      .nearest_key = ""};
  EXPECT(Has(RenderExplanation(built), "K = v\n  defined at b:2, included from a:1\n"));
}

void Schemas() {
  Write("example", "# @optional @sensitive @type=enum(a,b)\nMODE=\n# @odd\nPORT=\n");
  const tl::expected<Schema, LoadError> loaded = Schema::Load("example", {}, {});
  EXPECT(loaded && loaded->warnings.size() == 1 && loaded->fields.at(0).choices.size() == 2);
  EXPECT(loaded->SensitiveKeys() == std::vector<std::string>{"MODE"});

  const Schema schema{.file = "example",
                      .fields = {Schema::Field{.key = "PORT",
                                               .optional = false,
                                               .sensitive = false,
                                               .type = "port",
                                               .choices = {},
                                               .line = 1}},
                      .warnings = {}};
  DotEnv env;
  env.LoadString("PORT=1\nPORT=x");
  EXPECT(Check(env.GetSnapshot()).size() == 1);
  EXPECT(Check(env.GetSnapshot(), schema).back().fatal);
}

}  // namespace

int main() {
  return Run([] {
    ErrorsAndTraces();
    Explanations();
    Schemas();
  });
}
