#include "support/program.hpp"

namespace dotenv::test {

struct SchemaSandbox : ToolSandbox {
  SchemaSandbox() {
    Write("example", "PORT= # @type=port\nZONE= # @sensitive\n# NOTE=");
    Write(".env", "PORT=80\nZONE=\"zebra\\n${MISSPELT}\"");
  }

  Outcome WithSchema(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin() + 1, {"--schema", "example", "--parent-depth", "0"});
    return Tool(arguments);
  }
  Outcome Run(const std::string& option, const std::string& key) const {
    return WithSchema({"run", option, "--", ToolAsCommand(), "get", "-f", "-", key});
  }
};

BOOST_FIXTURE_TEST_SUITE(schema_flags, SchemaSandbox)

BOOST_AUTO_TEST_CASE(SensitiveHoldsInEveryVerb) {
  BOOST_TEST(Contains(Tool({"trace"}).out, "MISSPELT"));
  BOOST_TEST(Contains(Tool({"compare"}).out, "zebra"));
  for (const char* verb : {"trace", "check", "explain", "compare"}) {
    const Outcome outcome = WithSchema({verb});
    BOOST_TEST(Contains(outcome.out, "ZONE"));
    BOOST_TEST(Lacks(outcome.out + outcome.err, "zebra"));
    BOOST_TEST(Lacks(outcome.out + outcome.err, "MISSPELT"));
  }
  for (const Outcome& outcome :
       {WithSchema({"print"}), WithSchema({"get", "PORT"}),
        WithSchema({"convert", "--to", "posix"}), Run("--override", "PORT")}) {
    BOOST_TEST(outcome.status == 0);
    BOOST_TEST(Lacks(outcome.err, "MISSPELT"));
  }
}

BOOST_AUTO_TEST_CASE(AChildGetsTheKeyAndNotItsAliases) {
  Write("example", "PORT= # @type=port @deprecated_alias=OLD");
  Write(".env", "OLD=80");
  const Outcome outcome = Run("--override", "PORT");
  BOOST_TEST((outcome.out == "80\n" && Contains(outcome.err, "OLD is deprecated")));
  BOOST_TEST(Run("--override", "OLD").status == 1);
  BOOST_TEST(WithSchema({"print", "--set", "PORT=81"}).out == "PORT=81\n");
  Write(".env", "OLD=0");
  BOOST_TEST(Contains(WithSchema({"get", "PORT"}).err, "Invalid value for OLD"));
}

BOOST_AUTO_TEST_CASE(ASensitiveKeyMayComeFromItsFile) {
  Write(".env", "PORT=80\nZONE_FILE=zone.secret");
  Write("zone.secret", "zebra\n");
  BOOST_TEST(WithSchema({"get", "ZONE"}).out == "zebra\n");
  BOOST_TEST(WithSchema({"check", "--fail-on-warning"}).status == 0);
  BOOST_TEST(Run("--override", "ZONE").out == "zebra\n");
  // Docker's images refuse to start with both.
  BOOST_TEST(Contains(Run("--override", "ZONE_FILE").err, "ZONE_FILE is not set"));
}

BOOST_AUTO_TEST_CASE(ValuesThatFailItAreNotHandedOn) {
  Write(".env", "PORT=0\nZONE=z");
  const Outcome run = Run("--override", "PORT");
  BOOST_TEST(run.status == 125);
  BOOST_TEST(run.out == "");
  BOOST_TEST(Contains(run.err, ".env:1:6: error: Invalid value for PORT"));
  BOOST_TEST(WithSchema({"print"}).status == 1);
  BOOST_TEST(WithSchema({"print", "--keep-going"}).out == "PORT=0\nZONE=z\n");
  BOOST_TEST(WithSchema({"convert", "--to", "posix"}).out == "");
  BOOST_TEST(WithSchema({"get", "PORT"}).status == 1);
  BOOST_TEST(WithSchema({"get", "ZONE"}).out == "z\n");
}

BOOST_AUTO_TEST_CASE(RunHeedsAllowEmptyWarningsAndReplace) {
  Write(".env", "PORT=80\nZONE=");
  BOOST_TEST(Run("--override", "PORT").status == 125);
  BOOST_TEST(Run("--allow-empty", "PORT").out == "80\n");
  Write(".env", "PORT=80\nEXTRA=1");
  variables = {{"ZONE", "z"}};
  BOOST_TEST(Run("--override", "PORT").status == 0);
  BOOST_TEST(Run("--fail-on-warning", "PORT").status == 125);
  BOOST_TEST(Contains(Run("--replace", "PORT").err, "ZONE is only in the environment"));
}

BOOST_AUTO_TEST_CASE(WithoutItsSchemaNothingIsLoaded) {
  Write("example", "ZONE='open");
  for (const char* verb : {"trace", "print", "explain", "compare"}) {
    const Outcome outcome = WithSchema({verb});
    BOOST_TEST(outcome.status == 1);
    BOOST_TEST(outcome.out == "");
    BOOST_TEST(Contains(outcome.err, "example:1:6"));
  }
  BOOST_TEST(Run("--override", "PORT").status == 125);
  BOOST_TEST(Contains(Tool({"print", "--allow-empty"}).err, "no effect"));
  BOOST_TEST(Contains(Tool({"print", "--schema", ""}).err, "--schema is empty"));
  BOOST_TEST(Tool({"print", "--schema", "-", "-f", "-"}).status == 2);
}

BOOST_AUTO_TEST_CASE(ASwitchMayBeTrueOrFalse) {
  Write(".env", "A=zebra42\nB=zebra43\nAPI_TOKEN=shown\n");
  Write("schema",
        "# @sensitive=true\nA=\n# @public = false @required=true\nB=\n# "
        "@sensitive=false\nAPI_TOKEN=\n"
        "# @required=false\nC=\n# @optional=true\nD=\n");
  const Outcome outcome = Tool({"explain", "--schema", "schema", "--fail-on-warning"});
  BOOST_TEST((outcome.status == 0 && outcome.err.empty()), outcome.err);
  BOOST_TEST((Lacks(outcome.out, "zebra") && Contains(outcome.out, "shown")));
  BOOST_TEST(Tool({"check", "--schema", "schema", "--fail-on-notice"}).status == 0);
  Write("schema", Read("schema") + "# @optional=false\n# E=\n");
  BOOST_TEST(Contains(Tool({"check", "--schema", "schema"}).out, "E is not set"));
}

BOOST_AUTO_TEST_CASE(WhatIsWrittenOfAKeyWithAFileLoadsBack) {
  Write("password", "zebra42\n");
  Write("schema", "# @sensitive @optional\nPW=\nLOG_FILE=\n");
  Write(".env", "PW_FILE=password\nLOG_FILE=log\n");
  for (const char* higher : {"", "PW=other", "PW="}) {
    Write(".env.local", higher);
    const std::string value = Tool({"get", "PW", "--schema", "schema"}).out;
    for (const std::string& written :
         {Tool({"print", "--schema", "schema"}).out,
          Tool({"convert", "--to", "native", "--file-key", "PW"}).out}) {
      BOOST_TEST((Lacks(written, "PW_FILE") && Contains(written, "LOG_FILE")), written);
      BOOST_TEST(Tool({"get", "PW", "-f", "-", "--schema", "schema"}, written).out == value);
    }
  }
}

BOOST_AUTO_TEST_CASE(AReportShowsTheSchemasWarningsAndMayThenShowNoValue) {
  Write(".env", "MERCHANT=zebra42\n");
  Write("other", "MERCHANT=zebra43\n");
  for (const std::string mark : {"@senstive", "@senstive\n", "@sensitive=yes", "@sensitive\n",
                                 "@sensitive=true\n", "It is @sensitive"}) {
    Write("schema", "# " + mark + "\nMERCHANT=\n");
    for (std::vector<std::string> line :
         std::vector<std::vector<std::string>>{{"explain"},
                                               {"explain", "MERCHANT"},
                                               {"explain", "--format", "json"},
                                               {"trace"},
                                               {"diff", "--to-file", "other"},
                                               {"compare", "--dialects", "native,docker"}}) {
      line.insert(line.end(), {"--schema", "schema"});
      const Outcome lenient = Tool(line);
      BOOST_TEST((Contains(lenient.err, "schema:1:") && !lenient.out.empty()), mark + line[0]);
      line.emplace_back("--fail-on-warning");
      const Outcome strict = Tool(line);
      BOOST_TEST((strict.status == 1 && Lacks(strict.out + strict.err, "zebra")), mark + line[0]);
    }
  }
  Write("schema", "# @defaultSensitive=true\n# ---\n\nMERCHANT=\n");
  BOOST_TEST(Contains(Tool({"explain", "--schema", "schema"}).err, "notice: Unknown annotation"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
