#include <dotenv/check.hpp>
#include <dotenv/report.hpp>

#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(check, Sandbox)

std::vector<Error> Against(const Sandbox& sandbox, std::string_view schema, std::string_view file) {
  sandbox.Write(".env.example", schema);
  sandbox.Write(".env", file);
  return Check(sandbox.Load().GetSnapshot(), Schema::Load(".env.example").value());
}

BOOST_AUTO_TEST_CASE(DuplicatesInOneFileAndCaseTwins) {
  Write(".env", "A=1\nA=2\nP=x\nP=$P:y\nP=$[ env('P') ]\nhost=1\nB=1\nC=1\nC=C\nD=1\nD='1'");
  Write(".env.local", "B=2\nHOST=2");
  BOOST_TEST(Problems(Check(Load().GetSnapshot())) == "warning@2:1 warning@9:1 warning@2:1");
}

BOOST_AUTO_TEST_CASE(EveryFailureIsAtTheLineThatSetTheValue) {
  variables = {{"OUTER", "x"}};
  const auto found = Against(
      *this, "MISSING=\nEMPTY=x\nOUTER=\n# @optional\nMAYBE=\n# @type=port\nPORT=\nDATABASE_URL=\n",
      "EMPTY=\nPORT=zebra42\nDATABSE_URL=x");
  BOOST_TEST(Problems(found) == "strict!@1:1 parse!@1:7 parse!@2:6 strict!@8:1 warning@3:1");
  BOOST_TEST(found.at(0).file == Path(".env.example"));
  BOOST_TEST(found.at(2).file == Path(".env"));
  BOOST_TEST(found.at(4).hint == "did you mean DATABASE_URL?");
  BOOST_TEST(Lacks(RenderDiagnostics(found), "zebra42"));
}

BOOST_AUTO_TEST_CASE(Types) {
  const std::vector<std::array<std::string_view, 3>> table = {
      {"int", "-5", "1.5"},
      {"number", "1.5", "1,5"},
      {"bool", "yes", "2"},
      {"port", "65535", "0"},
      {"url", "jdbc:pg://h/db", "example.com"},
      {"duration", "1h30m", "30"},
      {"size", "64MiB", "64X"},
      {"path", "a/b", "''"},
      {"enum(a, b)", "b", "c"},
      {R"x(enum("a,b", "c)"))x", "a,b", "a"},
      {"boolean", "off", "2"},
      {"integer", "7", "x"},
      {"int(32)", "2147483647", "2147483648"},
      {"int(u64)", "18446744073709551615", "-1"},
      {"number(32)", "1e38", "1e39"},
      {"duration(s)", "2000ms", "1500ms"},
      {"list", "a,b", "[\"a"},
      {"list(port)", "80, 443", "80,0"},
      {"list(enum(a,b))", "[\"a\", \"b\"]", "a,c"},
      {"map(list(integer))", "{\"a\": [1]}", "{\"a\": [true]}"},
      {"map", "a=1,b=2", "a=1,a=2"}};
  for (const auto& [type, good, bad] : table) {
    const std::string schema = text::Concat({"# @type=", type, "\nV="});
    BOOST_TEST(Problems(Against(*this, schema, text::Concat({"V=", good}))) == "", type);
    BOOST_TEST(Problems(Against(*this, schema, text::Concat({"V=", bad}))) == "parse!@1:3", type);
  }
}

BOOST_AUTO_TEST_CASE(AnnotationsBelongToTheKeyBelowThem) {
  Write("s",
        "# @optional\n\nA= # prose\n# Ask ops@example.com.\n#@optional @sensitive, prose\n  # "
        "@sensitive @type=colour\nB=$[1/0]\n");
  const Schema schema = Schema::Load("s").value();
  BOOST_TEST(!schema.fields.at(0).optional);
  BOOST_TEST(schema.fields.at(1).optional);
  BOOST_TEST(schema.SensitiveKeys() == std::vector<std::string>{"B"});
  BOOST_TEST(Problems(schema.warnings) == "warning@1:3 warning@5:12 warning@6:16");
}

BOOST_AUTO_TEST_CASE(ABrokenOrMissingSchemaIsAnError) {
  Write("s", "A='open");
  BOOST_TEST(Problems(Schema::Load("s").error().errors) == "parse!@1:3");
  BOOST_TEST(Problems(Schema::Load("gone").error().errors) == "io!@0:0");
}

BOOST_AUTO_TEST_CASE(Ranges) {
  const std::vector<std::array<std::string_view, 3>> table = {
      {"@min=1 @type=int", "1", "0"},
      {"@type=int @max=9007199254740992", "9007199254740992", "9007199254740993"},
      {"@type=number @min=0 @max=0.5", "0.5", "-0.1"},
      {"@type=port\n# @min=1024", "1024", "80"},
      {"@type=duration @max=1m", "60s", "60001ms"},
      {"@min=1", "1.5", "0"},
      {"@type=list(int) @max=5", "1,5", "1,6"},
      {"@type=size @min=1Ki", "1024", "1kB"}};
  for (const auto& [annotations, good, bad] : table) {
    const std::string schema = text::Concat({"# ", annotations, "\nV="});
    BOOST_TEST(Problems(Against(*this, schema, text::Concat({"V=", good}))) == "", annotations);
    BOOST_TEST(Problems(Against(*this, schema, text::Concat({"V=", bad}))) == "parse!@1:3",
               annotations);
  }
  BOOST_TEST(Problems(Against(*this, "# @min=1s\nV=\n# @type=duration @max=5\nW=", "V=0\nW=9s")) ==
             "warning@1:3 warning@3:18");
}

BOOST_AUTO_TEST_CASE(APrefixCoversTheKeysThatHaveNoLine) {
  const char* schema =
      "# @prefix=F_ @type=bool\nF_NAME=\n\n# @prefix=F_N_ @type=int\n# @prefix=T_ @sensitive";
  BOOST_TEST(Problems(Against(*this, schema, "F_NAME=x\nF_A=on\nF_B=\nF_N_A=5\nT_A=x")) == "");
  BOOST_TEST(Problems(Against(*this, schema, "F_NAME=x\nF_A=5\nG_A=on")) ==
             "parse!@2:5 warning@3:1");
  BOOST_TEST(Schema::Load(".env.example")->SensitiveKeys() == std::vector<std::string>{"T_*"});
}

BOOST_AUTO_TEST_CASE(AFileKeyMayBeGivenByItsFile) {
  const char* schema = "# @sensitive\nPW=\n# @optional\nLOG=";
  BOOST_TEST(Problems(Against(*this, schema, "PW_FILE=/run/secrets/elsewhere")) == "");
  BOOST_TEST(Problems(Against(*this, schema, "PW_FILE=\nLOG_FILE=x")) == "strict!@2:1 warning@2:1");
}

BOOST_AUTO_TEST_CASE(AllowEmptyAsksOnlyThatAKeyBePresent) {
  const char* example = "A=\nB=\n# @required\nC=\n# @type=int\nD=\n# @allow_empty\nE=";
  const auto found = Against(*this, example, "A=\nC=\nD=' '\nE=");
  BOOST_TEST(Problems(found) == "parse!@1:3 strict!@2:1 parse!@2:3 parse!@3:3");
  BOOST_TEST(Contains(found.at(0).hint, "--allow-empty"));
  BOOST_TEST(Contains(found.at(0).hint, "@optional"));
  Schema schema = Schema::Load(".env.example").value();
  schema.allow_empty = true;
  BOOST_TEST(Problems(Check(Load().GetSnapshot(), schema)) == "strict!@2:1 parse!@2:3");
  BOOST_TEST((UnfilledKeys(Load().GetSnapshot(), schema) == std::vector<std::string>{"B", "C"}));
}

BOOST_AUTO_TEST_CASE(ACommentedAssignmentDeclaresAnOptionalKey) {
  const std::vector<std::array<std::string_view, 3>> table = {
      {"# A=1\n#B=\n  ## export C = x\n; d=", "A=1\nB=\nC=x\nd=1", ""},
      {"# A=1", "", ""},
      {"# Set A=1 for speed", "A=1", "warning@1:1"},
      {"# A=1\nA=", "", "strict!@2:1"},
      {"# @required\n# A=1", "", "strict!@2:1"},
      {"# @type=int\n# A=1\nB=", "A=x\nB=x", "parse!@1:3"},
      {"# A=1 # @type=int", "A=x", "parse!@1:3"},
      {"# @type=int\n# mode=2 is quicker\nB=", "B=x", "parse!@1:3"},
      {"# @optional\n# A=1\nB=", "", ""},
      {"# @optional\n# A=1\n# @required\nB=", "", "strict!@4:1"},
      {"# @prefix=F_ @type=int\n# F_A=1", "F_A=x", "parse!@1:5"}};
  for (const auto& [schema, file, problems] : table)
    BOOST_TEST(Problems(Against(*this, schema, file)) == problems, schema);
}

BOOST_AUTO_TEST_CASE(AnnotationsMayTrailTheKey) {
  for (const char* schema :
       {"A=1 # @type=int\nB=", "A= #@type=int\r\nB=", "A= #\xC2\xA0@type=int\nB=",
        "A='x\ny' # @optional @type=int\nB=", "A=1 # the count # @type=int so far\nB=",
        "A=1 # @optional # @type=int\nB="}) {
    BOOST_TEST(Problems(Against(*this, schema, "A=x\nB=x")) == "parse!@1:3", schema);
  }
  BOOST_TEST(Problems(Against(*this, "A='# @optional'\nB=", "B=x")) == "strict!@1:1");
}

BOOST_AUTO_TEST_CASE(AnAnnotationWithNoEffectGetsAWarning) {
  const std::pair<const char*, const char*> rows[] = {
      {"A=1 # the count @type=int", "warning@1:17"},
      {"# A token @sensitive\nA=", "warning@1:11"},
      {"# @sensitive\n\nA=\n# @optional", "warning@1:3 warning@4:3"},
      {"# @required @optional\nA=", "warning@1:13"},
      {"# @public @sensitive\nA=", "warning@1:11"},
      {"# @min=2 @max=1\nA=", "warning@1:10"},
      {"# @type=list(colour)\nA=", "warning@1:3"},
      {"# @type=enum(\"a\nA=", "warning@1:3"},
      {"# @see the manual\n# Ask @ops\nA=", ""}};
  for (const auto& [text, problems] : rows) {
    Write("s", text);
    BOOST_TEST(Problems(Schema::Load("s")->warnings) == problems, text);
  }
  Write("s", "A=1 # @optional");
  BOOST_TEST(Problems(Schema::Load("s", {.dialect = Dialect::kDocker})->warnings) == "warning@1:7");
}

BOOST_AUTO_TEST_CASE(ASensitiveKeyThatKeepsItsPlaceholderGetsAWarning) {
  const char* schema = "A=changeme # @sensitive\nB=plain\n# C='fill in' # @sensitive";
  const auto found = Against(*this, schema, "A=changeme\nB=plain\nC=fill in");
  BOOST_TEST(Problems(found) == "warning@1:3 warning@3:3");
  BOOST_TEST(Lacks(RenderDiagnostics(found), "changeme"));
  BOOST_TEST(Problems(Against(*this, schema, "A=real\nB=plain")) == "");

  DotEnv itself;
  BOOST_REQUIRE(itself.LoadFiles({".env.example"}, Isolated({})));
  BOOST_TEST(Problems(Check(itself.GetSnapshot(), Schema::Load(".env.example").value())) == "");
}

BOOST_AUTO_TEST_CASE(PublicUndoesOnlyWhatANameOrAShapeSays) {
  Write("s", "# @prefix=WEB_ @public\n\nMAP_KEY= # @public\nFILED_KEY= # @public\nURL= # @public");
  Write(".env", "MAP_KEY=abc123\nWEB_TOKEN=abc123\nPASSWORD=abc123\nURL=x${PASSWORD}");
  Write(".env.secret", "FILED_KEY=abc123");
  LoadOptions options;
  Schema::Load("s")->AddTo(options);
  const DotEnv env = Load(options);
  for (const char* key : {"MAP_KEY", "WEB_TOKEN"}) {
    BOOST_TEST(Load().Explain(key).secret, key);
    BOOST_TEST(!env.Explain(key).secret, key);
  }
  for (const char* key : {"PASSWORD", "URL", "FILED_KEY"}) BOOST_TEST(env.Explain(key).secret, key);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
