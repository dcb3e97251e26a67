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
  Write(".env", "A=1\nA=2\nP=x\nP=$P:y\nP=$[ env('P') ]\nhost=1\nB=1\nC=1\nC=C");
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
      {"enum(a, b)", "b", "c"}};
  for (const auto& [type, good, bad] : table) {
    const std::string schema = text::Concat({"# @type=", type, "\nV="});
    BOOST_TEST(Problems(Against(*this, schema, text::Concat({"V=", good}))) == "", type);
    BOOST_TEST(Problems(Against(*this, schema, text::Concat({"V=", bad}))) == "parse!@1:3", type);
  }
}

BOOST_AUTO_TEST_CASE(AnnotationsBelongToTheKeyBelowThem) {
  Write("s",
        "# @optional\n\nA= # @optional\n# Ask ops@example.com.\n#@optional @sensitive, prose\n  # "
        "@sensitive @type=colour\nB=$[1/0]\n");
  const Schema schema = Schema::Load("s").value();
  BOOST_TEST(!schema.fields.at(0).optional);
  BOOST_TEST(schema.fields.at(1).optional);
  BOOST_TEST(schema.SensitiveKeys() == std::vector<std::string>{"B"});
  BOOST_TEST(Problems(schema.warnings) == "warning@5:12 warning@6:16");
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
      {"@type=size @min=1Ki", "1024", "1kB"}};
  for (const auto& [annotations, good, bad] : table) {
    const std::string schema = text::Concat({"# ", annotations, "\nV="});
    BOOST_TEST(Problems(Against(*this, schema, text::Concat({"V=", good}))) == "", annotations);
    BOOST_TEST(Problems(Against(*this, schema, text::Concat({"V=", bad}))) == "parse!@1:3",
               annotations);
  }
  BOOST_TEST(Problems(Against(*this, "# @min=1\nV=\n# @type=duration @max=5\nW=", "V=0\nW=9s")) ==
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
  const char* schema = "# @file_key\nPW=\n# @optional\nLOG=";
  BOOST_TEST(Problems(Against(*this, schema, "PW_FILE=/run/secrets/elsewhere")) == "");
  BOOST_TEST(Problems(Against(*this, schema, "PW_FILE=\nLOG_FILE=x")) == "strict!@2:1 warning@2:1");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
