#include <dotenv/check.hpp>
#include <dotenv/report.hpp>

#include "support/program.hpp"
#include "text/escape.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(dialects, Sandbox)

using namespace std::string_literals;

BOOST_AUTO_TEST_CASE(EachGivesWhatItsToolWasRecordedToGive) {
  variables = {{"OUTER", "outer"}, {"OUTER_EMPTY", ""}, {"OUTER_SPACED", "a b"}};
  for (const std::string& line : RecordedCases("dialects")) {
    const nlohmann::json recorded = nlohmann::json::parse(line);
    for (const auto& result : recorded.at("results").items()) {
      const std::string& name = result.key();
      const DotEnv env = Parse(Text(recorded.at("input")),
                               {.dialect = ParseDialect(name).value_or(Dialect::kNative)});
      nlohmann::json read;
      if (env.GetSnapshot().Ok()) read = nlohmann::json::object();
      for (const auto& [key, value] : env.AsDictionary()) {
        if (read.is_object()) read[key] = value;
      }
      BOOST_TEST((read == result.value()),
                 name << "/" << Text(recorded.at("name")) << ": " << read.dump());
    }
  }
}

BOOST_AUTO_TEST_CASE(TheKelvinSignAndLongSAreLettersInCaselessReferences) {
  variables = {{"T", "20"}, {"T\u212A", "293"}, {"\u017F", "long"}};
  for (const Dialect dialect : {Dialect::kRuby, Dialect::kCompose}) {
    CheckRows(*this,
              {{"A=$T\u212A/${T\u212A}/$\u017F\n", "A=293/293/long"},
               {"A=$\u212A\n", "A=", "warning@1:3"},
               {"A=$T\u00C5\n", "A=20\u00C5"}},
              {.dialect = dialect});
  }
  CheckRows(*this, {{"A=${\u212A:-d}\n", "A=d"}}, {.dialect = Dialect::kCompose});
  CheckRows(*this, {{"A=$T\u212A", "A=20\u212A"}});
}

BOOST_AUTO_TEST_CASE(PosixOperators) {
  CheckRows(*this,
            {
                {"E= S=s A=${N-d}${E-d}${S-d} B=${N:-d}${E:-d}${S:-d}", "E=|S=s|A=ds|B=dds"},
                {"E= S=s A=${N+a}${E+a}${S+a} B=${N:+a}${E:+a}${S:+a}", "E=|S=s|A=aa|B=a"},
                {"E= A=${E=x}${N=${M:=y}z}$N", "E=|A=yzyz|M=y|N=yz"},
                {"E= A=${E?}\nB=${E:?why}", "E=|A=", "strict!@2:3"},
                {R"(A=a'b'"c\d"\ ${N:-'x'"y"} B="${N:-'x'}")", "A=abc\\d xy|B='x'"},
                {"A=a\\\nb # c\nB=1#2", "A=ab|B=1#2"},
            },
            {.dialect = Dialect::kPosix});
}

BOOST_AUTO_TEST_CASE(PosixRefusals) {
  for (const char* text : {"A=$(x)", "A=`x`", "A=$((1))", "A=$1", "A=$@", "A=${#B}", "A=${B%x}",
                           "A=a;b", "A =1", "export A=1", "A='x", "A=${B:-"}) {
    BOOST_TEST(Contains(Problems(Parse(text, {.dialect = Dialect::kPosix})), "parse!@1:"));
  }
}

BOOST_AUTO_TEST_CASE(WhoWinsWithoutOverride) {
  variables = {{"K", "env"}};
  const auto read = [this](Dialect dialect) {
    return Values(
        Parse("K=file\nD=${K}\n", {.do_not_override_existing = true, .dialect = dialect}));
  };
  BOOST_TEST(read(Dialect::kPosix) == "K=env|D=env");
  BOOST_TEST(read(Dialect::kRuby) == "K=env|D=env");
  BOOST_TEST(read(Dialect::kPython) == "D=env");
  BOOST_TEST(read(Dialect::kGo) == "D=file");
  CheckRows(*this, {{"K=${NO:?}\n", "", "strict!@1:3"}},
            {.do_not_override_existing = true, .dialect = Dialect::kCompose});
  BOOST_TEST(Values(Parse("K=file\nD=${K}\n", {.dialect = Dialect::kCompose})) == "K=file|D=env");
}

BOOST_AUTO_TEST_CASE(BinaryRecords) {
  CheckRows(*this,
            {
                {"A=x\r\ny\0B==\0"s, "A=x\r\ny|B=="},
                {"A=1\0word\0=2\0B=3"s, "A=1", "parse!@1:5 parse!@1:10 parse!@1:16"},
            },
            {.dialect = Dialect::kBinary});
}

BOOST_AUTO_TEST_CASE(ABareWordInPythonUnsetsAndIsNotShown) {
  CheckRows(*this, {{"A=1\nA\nB=${A:-x}", "B=", "warning@2:1"}}, {.dialect = Dialect::kPython});
  const Snapshot twice = Parse("zebra42\nzebra42\n", {.dialect = Dialect::kPython}).GetSnapshot();
  BOOST_TEST(Lacks(RenderDiagnostics(Check(twice)), "zebra42"));
}

BOOST_AUTO_TEST_CASE(ABrokenStatementWithAnOddKeyDefinesNothing) {
  BOOST_TEST(
      Parse("# zebra42\nB=1\n", {.dialect = Dialect::kBinary}).GetSnapshot().DefinedKeys().empty());
}

BOOST_AUTO_TEST_CASE(PunktumFollowsItsManualAndCanBeLenient) {
  CheckRows(*this, {{"export A=\"x\r\n\\uD83D\\uDE80\"\r\n", "A=x\n🚀"}},
            {.dialect = Dialect::kPunktum});
  CheckRows(*this,
            {{"?\nA=\"\\q\" 5$\nB=\xFF\nC='open", "A=\\q 5$|C=open",
              "parse@1:1 parse@2:4 parse@2:9 parse@3:3 parse@4:3"}},
            {.dialect = Dialect::kPunktum, .lenient = true});
}

BOOST_AUTO_TEST_CASE(LenientPunktumKeepsTheCharacterAfterABareBrace) {
  CheckRows(*this, {{"A=${#x\nB=${\nC=1", "A=${#x|B=${\n|C=1", "parse@1:3 parse@2:3"}},
            {.dialect = Dialect::kPunktum, .lenient = true});
}

BOOST_AUTO_TEST_CASE(RubyLineBreakMode) {
  const LoadOptions ruby{.dialect = Dialect::kRuby};
  BOOST_TEST(Parse(R"(A="x\ny")", ruby).GetValue("A") == "x\\ny");
  BOOST_TEST(Parse("DOTENV_LINEBREAK_MODE=legacy\nA=\"x\\ny\"", ruby).GetValue("A") == "x\ny");
  variables["DOTENV_LINEBREAK_MODE"] = "legacy";
  BOOST_TEST(Parse(R"(A="x\ny")", ruby).GetValue("A") == "x\ny");
  CheckRows(*this, {{"A=$(echo x)\nB=\\$(y $A)", "A=$(echo x)|B=$(y $(echo x))", "command@1:3"}},
            ruby);
}

BOOST_AUTO_TEST_CASE(ASkippedLineWarns) {
  for (const Dialect dialect : {Dialect::kNodejs, Dialect::kJavascript, Dialect::kRuby,
                                Dialect::kPython, Dialect::kPythonCli, Dialect::kSystemd}) {
    CheckRows(*this, {{"A=1\nsome words\nB=2\n", "A=1|B=2", "warning@2:1"}}, {.dialect = dialect});
  }
}

BOOST_AUTO_TEST_CASE(ReferencesAreLocatedAfterUnescaping) {
  for (const Dialect dialect : {Dialect::kRuby, Dialect::kGo, Dialect::kCompose}) {
    CheckRows(*this, {{R"(A="\"\$x ${N}")", "A=\"$x ", "warning@1:10"}}, {.dialect = dialect});
  }
}

BOOST_AUTO_TEST_CASE(LayersOriginsAndSecretsWorkInAll) {
  Write(".env", "A=low\n");
  Write(".env.secret", "\nA=zebra42\n");
  for (const Dialect dialect : AllDialects()) {
    if (dialect == Dialect::kBinary) continue;
    const DotEnv env = Load({.dialect = dialect});
    const Explanation explanation = env.Explain("A");
    BOOST_TEST(env.GetValue("A") == "zebra42");
    BOOST_TEST(explanation.value.value_or("") == kMask);
    BOOST_TEST(explanation.origin.value_or(Origin{}).line == 2);
    BOOST_TEST(explanation.shadowed.size() == 1U);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
