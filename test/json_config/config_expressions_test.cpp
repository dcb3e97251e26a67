#include <dotenv/config_expression.hpp>

#include "support/program.hpp"
#include "support/shapes.hpp"
#include "text/encoding.hpp"
#include "text/escape.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(config_expressions, Sandbox)

using config::Config;
using enum config::FieldType;

class FakePlatform : public config::Platform {
 public:
  tl::expected<std::optional<std::string>, std::string> Env(std::string_view name) const override {
    const Variables variables{{"VAR", "v"}, {"DATADIR", "/data/"}, {"EMPTY", ""},
                              {"N", "8.5"}, {"ON", "true"},        {"URL", "https://h//"}};
    const auto found = variables.find(std::string(name));
    return found == variables.end() ? std::nullopt : std::optional(found->second);
  }
  Directory OutDir() const override { return "/out"; }
  Directory TmpDir() const override { return "/tmp"; }
  Directory HomeDir() const override { return "/home/u"; }
};

struct Example {
  std::string expression;
  config::FieldType type;
  std::string json;
  std::string code;
};

void CheckExamples(const std::vector<Example>& examples) {
  for (const Example& example : examples) {
    BOOST_TEST_CONTEXT(example.expression) {
      const auto config = Config::CompileExpression(example.expression, example.type);
      BOOST_REQUIRE(config);
      const auto resolved = config->Evaluate(FakePlatform());
      BOOST_TEST((resolved ? resolved->json : "error\n") == example.json + "\n");
      BOOST_TEST(Contains(config->EmitJavaScript(), "export default " + example.code + ";\n"));
    }
  }
}

BOOST_AUTO_TEST_CASE(TypeCoercion) {
  CheckExamples({
      {"$VAR", kString, R"("v")", R"(env("VAR"))"},
      {"$N", kNumber, "8.5", R"(Number(env("N")))"},
      {"$ON", kBoolean, "true", R"(env("ON") === "true")"},
      {"($NO || default)", kString, R"("default")", R"(envOr("NO", "default"))"},
      {"($NO || 3000)", kNumber, "3000", R"(Number(envOr("NO", "3000")))"},
      {"$VAR", kNumber, "error", R"(Number(env("VAR")))"},
      {"$EMPTY", kNumber, "error", R"(Number(env("EMPTY")))"},
      {"$N:number", kString, "8.5", R"(Number(env("N")))"},
      {"($EMPTY || true):boolean", kString, "false", R"(envOr("EMPTY", "true") === "true")"},
  });
}

BOOST_AUTO_TEST_CASE(RequiredOptionalAndWhenEachIsResolved) {
  const std::string data = text::JsonString(Path("data"));
  const std::string above = text::JsonString(Path("../x"));
  CheckExamples({
      {"./data", kPath, data, data},
      {"../x", kPath, above, above},
      {"/var/data", kPath, R"("/var/data")", R"("/var/data")"},
      {"./data", kString, R"("./data")", R"("./data")"},
      {"__outdir__", kPath, R"("/out")", "outdir()"},
      {"__outdir__/server", kPath, R"("/out/server")", R"(joinPath(outdir(), "server"))"},
      {"__tmpdir__", kPath, R"("/tmp")", "await tmpdir()"},
      {"__tmpdir__/cache", kPath, R"("/tmp/cache")", R"(joinPath(await tmpdir(), "cache"))"},
      {"$NO", kString, "error", R"(env("NO"))"},
      {"$NO/sub", kPath, "error", R"(joinPath(env("NO"), "sub"))"},
      {"$DATADIR/uploads", kPath, R"("/data/uploads")", R"(joinPath(env("DATADIR"), "uploads"))"},
      {"$URL/v1", kString, R"("https://h/v1")", R"(joinPath(env("URL"), "v1"))"},
      {"($NO || ./data):path", kString, data, R"(envOr("NO", )" + data + ")"},
      {"( $DATADIR || ./data )/uploads", kPath, R"("/data/uploads")",
       R"(joinPath(envOr("DATADIR", )" + data + R"(), "uploads"))"},
      {"($EMPTY || x)", kString, R"("")", R"(envOr("EMPTY", "x"))"},
  });
}

BOOST_AUTO_TEST_CASE(Extensions) {
  const std::string project = text::JsonString(Path());
  CheckExamples({
      {"($NO || $VAR || c)", kString, R"("v")", R"((envOr("NO", undefined) ?? envOr("VAR", "c")))"},
      {"($VAR || $NO)", kString, R"("v")", R"((envOr("VAR", undefined) ?? env("NO")))"},
      {"(($NO || $NO2) || c)", kString, R"("c")",
       R"(((envOr("NO", undefined) ?? envOr("NO2", undefined)) ?? "c"))"},
      {"\\$LITERAL", kString, R"("$LITERAL")", R"("$LITERAL")"},
      {"__homedir__/.cache", kPath, R"("/home/u/.cache")",
       R"(joinPath(await homedir(), ".cache"))"},
      {"__projectdir__", kPath, project, project},
      {"$5 (or more) __tmpdir__", kString, R"x("$5 (or more) __tmpdir__")x",
       R"x("$5 (or more) __tmpdir__")x"},
      {"MY_KV", kString, R"("MY_KV")", R"("MY_KV")"},
  });
}

BOOST_AUTO_TEST_CASE(MistakesAreCompileErrors) {
  for (const char* text :
       {"$datadir", "${DIR}_suffix", "$A / b", "$A/", "$A/$B", "$A:int", "($A)", "($A || )",
        "($A || x", "($A || x || y)", "($A || a b)", "($A | x)", "__outdir__x", "($A || x)y"}) {
    BOOST_TEST(Contains(Config::CompileExpression(text).error().errors.at(0).message,
                        "Invalid expression at character"));
  }
  BOOST_TEST(!Config::CompileExpression("eighty", kNumber));
  BOOST_TEST(!Config::CompileExpression(
      "($A || __tmpdir__)", kPath,
      {.target = config::Target::Named("cloudflare").value_or(config::Target{})}));
  BOOST_TEST(Contains(Config::CompileExpression(Repeat("(", 100'000)).error().errors.at(0).message,
                      "max_nesting"));
}

BOOST_AUTO_TEST_CASE(ADocumentKeepsItsOrderAndOtherValues) {
  Write("app/c.json",
        text::Encode("\xEF\xBB\xBF{ // \"c\"\r\n\"z\": 1.10, \"a\": [12345678901234567890123, "
                     "null, \"$N\",], /* x */ \"d\": {\"p\": \"./x\"}, \"e\": {},} // end",
                     Encoding::kUtf16Le)
            .value_or(""));
  Write(
      "s.json",
      R"({"properties": {"a": {"items": {"type": ["number", "null"]}}, "d": {"additionalProperties": {"format": "path"}}}})");
  BOOST_TEST(Config::CompileFile("app/c.json", {.schema_file = "s.json"})
                 .value()
                 .Evaluate(FakePlatform())
                 .value()
                 .json ==
             "{\n  \"z\": 1.10,\n  \"a\": [\n    12345678901234567890123,\n    null,\n    8.5\n  "
             "],\n  \"d\": {\n    \"p\": " +
                 text::JsonString(Path("app/x")) + "\n  },\n  \"e\": {}\n}\n");
}

BOOST_AUTO_TEST_CASE(FailuresComeTogetherWithPointersAndNoValues) {
  const Config config = Config::CompileJson(
                            "{\"a/b\": [\"$NO\"], /* \" */\n \"n\": \"$DATADIR:number\", \"o\": "
                            "\"($A || $B)\", \"p\": \"($C || x)\"}")
                            .value();
  BOOST_TEST(config.RequiredVariables() == (std::vector<std::string>{"B", "DATADIR", "NO"}));
  const std::vector<Error> errors = config.Evaluate(FakePlatform()).error().errors;
  BOOST_TEST(Problems(errors) == "strict!@1:10 parse!@2:7 strict!@2:31");
  BOOST_TEST(errors.at(0).key == "/a~1b/0");
  BOOST_TEST(errors.at(1).message == "/n: DATADIR is not a number");
}

BOOST_AUTO_TEST_CASE(DoubtfulInputWarns) {
  BOOST_TEST(Config::CompileExpression("$VAR", kBoolean)
                 .value()
                 .Evaluate(FakePlatform())
                 .value()
                 .warnings.size() == 1U);
  BOOST_TEST(Problems(Config::CompileJson(R"({"a": 1, "a": 2})").value().Warnings()) ==
             "warning@1:10");
  Write("s.json", R"({"$ref": "#/x"})");
  BOOST_TEST(Config::CompileJson("{}", {.schema_file = "s.json"}).value().Warnings().size() == 1U);
}

BOOST_AUTO_TEST_CASE(TheLimitsApplyToJson) {
  BOOST_TEST(Contains(Config::CompileJson(Repeat("[", 100'000)).error().errors.at(0).message,
                      "max_nesting"));
  BOOST_TEST(Contains(
      Config::CompileJson("[1, 2]", {.limits = {.max_file_size = 3}}).error().errors.at(0).message,
      "max_file_size"));
}

BOOST_AUTO_TEST_CASE(TheHostSeesStoredValuesThenTheEnvironment) {
  variables = {{"A", "outer"}, {"B", ""}, {"TEMP", "/scratch/"}};
  const DotEnv env = Parse("A=stored");
  const auto resolved = Config::CompileJson(R"x(["$A", "($B || x)", "__tmpdir__", "__outdir__"])x")
                            .value()
                            .Evaluate(config::HostPlatform(env));
  BOOST_TEST((nlohmann::json::parse(resolved.value().json) ==
              nlohmann::json::parse(R"(["stored", "", "/scratch", "."])")));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
