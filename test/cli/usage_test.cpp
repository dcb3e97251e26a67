#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(usage, ToolSandbox)

using Words = std::vector<std::string>;

BOOST_AUTO_TEST_CASE(AnOptionThatIsDroppedWarns) {
  for (const char* name : {".env", ".env.a", ".env.b", "keys/K"}) Write(name, "");
  BOOST_TEST(
      Tool({"compare", "--profile", "a", "--profile", "b", "--profile=c"}).err ==
      "dotenvctl compare: warning: --profile takes one value, so only the last one counts\n");
  for (const Words& line :
       std::vector<Words>{{"print", "-C", "keys", "--dir", "."},
                          {"print", "--format", "json", "--format", "env"},
                          {"print", "--dialect", "go", "--dialect", "ruby"},
                          {"print", "--limit", "max_files=8", "--limit", "max_files=9"},
                          {"print", "--limit", "max_file_size=8", "--max-file-size", "9"},
                          {"print", "--case-sensitive", "--case-insensitive"},
                          {"print", "-f", ".env", "--profile", "a"},
                          {"resolve", "--expr", "zebra42", "--expr", "b"}}) {
    const Outcome outcome = Tool(line);
    BOOST_TEST(outcome.status == 0);
    BOOST_TEST((Contains(outcome.err, "dotenvctl " + line[0] + ": warning: ") &&
                Lacks(outcome.err, "zebra42")),
               line[1]);
  }
  BOOST_TEST(Tool({"print", "--profile", "a", "--profile", "a", "--root", ".", "--root", "keys",
                   "--limit", "max_files=99", "--limit", "max_errors=9"})
                 .err == "");
  BOOST_TEST(
      Tool({"compare", "-f", ".env", "-f", ".env.a", "--dialects", "go", "--dialects", "ruby"})
          .err == "");
}

BOOST_AUTO_TEST_CASE(OneWarningNamesTheVariablesThatLose) {
  variables = {{"TIER", "zebra42"}, {"ZONE", "yak77"}, {"SAME", "1"}, {"LIST", "a"}};
  Write(".env", "TIER=dev\nSAME=1\nLIST=$LIST:b\nZONE=eu\n");
  const Words run = kWindows ? Words{"run", "cmd", "/c", "exit"} : Words{"run", "true"};
  const std::string warning = "warning: The files override the environment's TIER, ZONE\n";
  for (const Words& line : std::vector<Words>{{"get", "TIER"}, {"check"}, run}) {
    const Outcome outcome = Tool(line);
    const std::string shown = outcome.out + outcome.err;
    BOOST_TEST((outcome.status == 0 && shown.find(warning) == shown.rfind(warning)));
    BOOST_TEST((Contains(shown, warning) && Lacks(shown, "zebra42")), shown);
    for (const char* flag : {"--override", "--no-override"}) {
      Words silenced = line;
      silenced.insert(silenced.begin() + 1, flag);
      const Outcome quiet = Tool(silenced);
      BOOST_TEST((quiet.status == 0 && Lacks(quiet.out + quiet.err, "warning:")), flag);
    }
  }
  BOOST_TEST(Tool({"get", "TIER"}).out + Tool({"get", "TIER", "--override"}).out == "dev\ndev\n");
  BOOST_TEST(Tool({"check", "--fail-on-warning"}).status == 1);
  BOOST_TEST(Tool({"print"}).err == "");
  BOOST_TEST(Tool({"print", "--override", "--no-override"}).status == 2);
}

BOOST_AUTO_TEST_CASE(APathWithoutItsOptionGetsAHint) {
  Write("app/settings", "A=1");
  for (const Words& line : std::vector<Words>{{"check", ".env"},
                                              {"print", "app/settings"},
                                              {"get", "A", "prod.env"},
                                              {"get", ".env.ci", "A"},
                                              {"get", ".env"},
                                              {"explain", ".env"},
                                              {"set", ".env", "A", "1"}}) {
    const Outcome outcome = Tool(line);
    BOOST_TEST(outcome.status != 0);
    BOOST_TEST(Contains(outcome.err, "write -f before it"));
  }
  BOOST_TEST(Contains(Tool({"check", "app"}).err, "write -C before it"));
  BOOST_TEST(Contains(Tool({"set", "A", "my", "app"}).err, "quote a value"));
}

BOOST_AUTO_TEST_CASE(HelpIsAVerb) {
  BOOST_TEST(Tool({"help"}).out == Tool({"--help"}).out);
  BOOST_TEST(Contains(Tool({"help"}).out, "\n  help "));
  BOOST_TEST(Contains(Tool({"help", "run"}).out, "Usage: dotenvctl run"));
  BOOST_TEST((Tool({"help", "help"}).status == 0 && Tool({"help", "nope"}).status == 2));
}

BOOST_AUTO_TEST_CASE(AnOptionBeforeTheVerbIsToldWhereItGoes) {
  const Outcome outcome = Tool({"--profile", "ci", "get", "A"});
  BOOST_TEST(outcome.status == 2);
  BOOST_TEST(
      Contains(outcome.err, "options go after the verb, as in 'dotenvctl get --profile ...'"));
  BOOST_TEST(Lacks(Tool({"--expr=zebra42", "resolve"}).err + Tool({"-fzebra42"}).err, "zebra42"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
