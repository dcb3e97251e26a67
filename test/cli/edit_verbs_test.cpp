#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(edit_verbs, ToolSandbox)

using namespace std::string_literals;
using Words = std::vector<std::string>;

BOOST_AUTO_TEST_CASE(SetTakesAnyTextAsItIs) {
  for (const char* value :
       {"", "[a,b]", "{}", "%%", "++", "-x", "--", "/x", "a=b c", "\"q\"\\", "é\n"}) {
    BOOST_TEST(Tool({"set", "--", "K", value}).status == 0, value);
    BOOST_TEST(Tool({"get", "K", "-f", ".env"}).out == value + "\n"s);
  }
  BOOST_TEST(Tool({"set", "K", "--stdin"}, "a\r\nb\n").status == 0);
  BOOST_TEST(Read(".env") == "K=\"a\\r\\nb\"\n");
  BOOST_TEST(Lacks(Tool({"set", "K", "my", "zebra42"}).err + Tool({"set", "K", "--zebra42"}).err,
                   "zebra42"));
  BOOST_TEST(Tool({"unset", "K"}).status == 0);
  BOOST_TEST(Read(".env") == "");
}

BOOST_AUTO_TEST_CASE(SetWarnsWhenAnIncludeOverridesIt) {
  Write(".env", "K=1\n#include \"x\"");
  Write("x", "K=2");
  BOOST_TEST(Contains(Tool({"set", "K", "3"}).err, "overrides it"));
}

BOOST_AUTO_TEST_CASE(SetWarnsWhenAHigherLayerShadowsIt) {
  Write("app/.env.local", "\nK=zebra42\nLIST=$LIST:x");
  Write("app/.env.ci.local", "P=1");
  for (const Words& line : std::vector<Words>{{"set", "-C", "app", "K", "1"},
                                              {"set", "-f", "app/.env", "K", "zebra42"},
                                              {"set", "-C", "app", "--profile", "ci", "K", "1"}}) {
    const Outcome outcome = Tool(line);
    BOOST_TEST((outcome.status == 0 && Lacks(outcome.err, "zebra42")));
    BOOST_TEST(Contains(outcome.err, ".env.local:2:1: warning: K was set, but"));
  }
  BOOST_TEST(Contains(Tool({"set", "-f", "app/.env.ci", "P", "2"}).err, ".env.ci.local:1"));
  for (const Words& line : std::vector<Words>{{"set", "-C", "app", "LIST", "a"},
                                              {"set", "-C", "app", "P", "2"},
                                              {"set", "-f", "app/.env.example", "K", "1"},
                                              {"set", "-f", "app/.env.secret", "K", "1"}}) {
    BOOST_TEST(Tool(line).err == "");
  }
}

BOOST_AUTO_TEST_CASE(AProfileNamesTheFile) {
  Write(".env", "DB=dev\n");
  BOOST_TEST(Tool({"set", "--profile", "production", "DB", "x"}).status == 0);
  BOOST_TEST(Read(".env.production") == "DB=x\n");
  BOOST_TEST(Tool({"unset", "--profile", "production", "DB"}).status == 0);
  BOOST_TEST(Tool({"unset", "--profile", "prod", "DB"}).status == 1);
  BOOST_TEST(Read(".env.production") + Read(".env") == "DB=dev\n");
}

BOOST_AUTO_TEST_CASE(OptionsThatPointElsewhereAreRefused) {
  Write(".env", "K=old\n");
  Write("d/.env", "K=old\n");
  for (const Words& options : std::vector<Words>{{"--secrets-dir", "d"},
                                                 {"--keys-dir=d"},
                                                 {"--root", "d"},
                                                 {"--home"},
                                                 {"--xdg"},
                                                 {"--appdata"},
                                                 {"-f", ".env", "--profile", "ci"},
                                                 {"-f", ".env", "-C", "d"}}) {
    for (Words line : {Words{"set", "K", "new"}, Words{"unset", "K"}}) {
      line.insert(line.end(), options.begin(), options.end());
      const Outcome outcome = Tool(line);
      BOOST_TEST((outcome.status == 2 && Contains(outcome.err, "would not be edited")), options[0]);
    }
  }
  BOOST_TEST(Read(".env") + Read("d/.env") == "K=old\nK=old\n");
}

BOOST_AUTO_TEST_CASE(HarmlessOptionsAreAcceptedButNotListed) {
  Write("d/x", "");
  const Outcome outcome =
      Tool({"set", "K", "1", "--streaming", "--parent-depth", "0", "--no-override",
            "--allow-commands", "-C", "d", "-f", "d/.env.ci.local", "--profile", "ci"});
  BOOST_TEST(outcome.err + Read("d/.env.ci.local") == "K=1\n");
  for (const char* verb : {"set", "unset"}) {
    const std::string help = Tool({verb, "--help"}).out;
    BOOST_TEST((Contains(help, "--profile") && Contains(help, "--encoding")));
    BOOST_TEST((Lacks(help, "--streaming") && Lacks(help, "--secrets-dir")));
  }
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(ANewFileIsPrivateIfAnotherLayerMakesTheKeySecret) {
  Write(".env.secret", "CODE=1");
  BOOST_TEST(Tool({"set", "--profile", "ci", "CODE", "2"}).status == 0);
  BOOST_TEST((std::filesystem::status(".env.ci").permissions() == std::filesystem::perms(0600)));
}
#endif

BOOST_AUTO_TEST_CASE(NoInputAtAllErasesNothing) {
  Write(".env", "API_TOKEN=old\n");
  const Outcome outcome = Tool({"set", "API_TOKEN", "--stdin"}, "");
  BOOST_TEST((outcome.status == 1 && Contains(outcome.err, "there was no input")));
  BOOST_TEST(Read(".env") == "API_TOKEN=old\n");
  BOOST_TEST(Tool({"set", "API_TOKEN", "--stdin"}, "\n").status == 0);
  BOOST_TEST(Tool({"get", "API_TOKEN"}).out == "\n");
}

BOOST_AUTO_TEST_CASE(AValueThatLooksLikeAnOptionIsNoSilentSuccess) {
  for (const char* value : {"-hdb", "-h", "--help", "-fdb", "-Cx", "-v"}) {
    const Outcome outcome = Tool({"set", "ARGS", value});
    BOOST_TEST((outcome.status == 2 && outcome.out.empty()), value);
    BOOST_TEST(Contains(outcome.err, "put -- before"));
  }
  BOOST_TEST(Tool({"unset", "-hdb"}).status == 2);
  BOOST_TEST(Contains(Tool({"set", "-h"}).out, "Usage"));
  BOOST_TEST(Contains(Tool({"set", "A", "1", "--help"}).out, "Usage"));
  BOOST_TEST(!std::filesystem::exists(".env"));
}

BOOST_AUTO_TEST_CASE(AnAssignmentInPlaceOfTheKeyIsNotRepeated) {
  Write(".env", "A=0\n");
  BOOST_TEST(Contains(Tool({"set", "A=1"}).err, "dotenvctl set A VALUE"));
  for (const Words& line : std::vector<Words>{{"set", "API_TOKEN=zebra42", "x"},
                                              {"set", "API_TOKEN=zebra42", "--stdin"},
                                              {"set", "zebra42==", "API_TOKEN"},
                                              {"unset", "API_TOKEN=zebra42"}}) {
    const std::string said = Tool(line, "x").err;
    BOOST_TEST((Contains(said, "no =") && Lacks(said, "zebra42")), said);
  }
  for (const char* key : {"API_TOKEN:zebra42", "API_TOKEN zebra42"}) {
    const std::string said = Tool({"set", key, "x"}).err;
    BOOST_TEST((Contains(said, "API_TOKEN") && Lacks(said, "zebra42")), said);
  }
  BOOST_TEST(Read(".env") == "A=0\n");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
