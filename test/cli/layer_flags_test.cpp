#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(layer_flags, ToolSandbox)

BOOST_AUTO_TEST_CASE(EnvWinsAndSet) {
  Write(".env", "HOST=file\nPORT=8080\nURL=${HOST}:${PORT}");
  variables = {{"HOST", "env"}, {"PORT", "9000"}, {"OTHER", "x"}};
  const Outcome printed = Tool({"print", "--env-wins", "--set", "HOST=a=b", "--set=NEW="});
  BOOST_TEST(printed.out + printed.err == "HOST=a=b\nPORT=9000\nURL=a=b:9000\nNEW=\n");
  const auto explained = Tool({"explain", "PORT", "--env-wins", "--format", "json"}).Json();
  BOOST_TEST(Text(explained["status"]) + Text(explained["shadowed"][0]["value"]) ==
             "environment8080");
  BOOST_TEST(Tool({"get", "PORT", "--set", "HOST=1", "--set", "PORT=2"}).err == "");
  BOOST_TEST(Tool({"get", "PORT", "--env-wins", "--override"}).status == 2);
  for (const char* faulty : {"zebra42", "=zebra42", "A =zebra42"}) {
    const Outcome refused = Tool({"print", "--set", faulty});
    BOOST_TEST(
        (refused.status == 2 && Contains(refused.err, "KEY=VALUE") && Lacks(refused.err, "zebra")));
  }
}

BOOST_AUTO_TEST_CASE(ProfileFromAKey) {
  Write(".env", "STAGE=ci\nHOST=dev");
  Write(".env.ci", "HOST=ci");
  BOOST_TEST(Tool({"get", "HOST", "--profile-from", "STAGE"}).out == "ci\n");
  BOOST_TEST(Contains(Tool({"diff", "--profile-from", "STAGE", "--to-profile", ""}).out, "HOST"));
  BOOST_TEST(Tool({"set", "HOST", "x", "--profile-from", "STAGE"}).status == 2);
}

BOOST_AUTO_TEST_CASE(WhereCaseIsIgnoredEverySpellingHasOneValue) {
  Write(".env", "db_host=file");
  Write("empty.env", "");
  variables["DB_HOST"] = "env";
  BOOST_TEST(Tool({"run", "--case-insensitive", "--override", "--", ToolAsCommand(), "get",
                   "DB_HOST", "-f", "empty.env"})
                 .out == "file\n");
  BOOST_TEST(Tool({"run", "--case-insensitive", "--no-override", "--replace", "--", ToolAsCommand(),
                   "get", "db_host", "-f", "empty.env"})
                 .out == "env\n");
  BOOST_TEST(
      Tool({"get", "PORT", "--case-insensitive", "--set", "port=1", "--set", "PORT=2"}).out ==
      "2\n");
  BOOST_TEST(
      Tool({"get", "PORT", "--case-insensitive", "--set", "PORT=1", "--set", "port=2"}).out ==
      "2\n");
}

BOOST_AUTO_TEST_CASE(NoHintAsksForAFlagThatWasGiven) {
  Write(".env", "A=file");
  variables["A"] = "encrypted:BAAAAAAAAAAAAAAAAAAAAAAAAAAA";
  const Outcome outcome = Tool({"get", "A", "--env-wins"});
  BOOST_TEST((Contains(outcome.err, "is ciphertext") && Lacks(outcome.err, "--env-wins")));
}

BOOST_AUTO_TEST_CASE(FailOnWarning) {
  Write(".env", "A=$NOPE");
  const Outcome printed = Tool({"print", "--fail-on-warning"});
  BOOST_TEST(
      (printed.status == 1 && printed.out.empty() && Contains(printed.err, "error: Undefined")));
  const Outcome checked = Tool({"check", "--fail-on-warning"});
  BOOST_TEST((checked.status == 1 && Contains(checked.out, "0 errors, 1 warning")));
  Write(".env", "A=1");
  variables["A"] = "2";
  BOOST_TEST(Tool({"get", "A", "--fail-on-warning"}).status == 1);
  BOOST_TEST(Tool({"run", "--fail-on-warning", "--", DOTENV_TOOL, "--version"}).status == 125);
  BOOST_TEST(Tool({"get", "A", "--fail-on-warning", "--env-wins"}).out == "2\n");
}

BOOST_AUTO_TEST_CASE(FileKeyAndRequire) {
  Write(".env", "URL=pg://${K}");
  Write("mounted", "zebra42\n");
  variables["K_FILE"] = "mounted";
  BOOST_TEST(Tool({"get", "URL", "--file-key", "K", "--require", ".env"}).out == "pg://zebra42\n");
  BOOST_TEST(Lacks(Tool({"explain", "--file-key", "K"}).out, "zebra"));
  const Outcome lacking = Tool({"get", "URL", "--file-key", "K", "--require", ".env.local"});
  BOOST_TEST((lacking.status == 1 && Contains(lacking.err, "Required file")));
  BOOST_TEST(Tool({"print", "--file-key", "K=mounted"}).status == 2);
}

BOOST_AUTO_TEST_CASE(TheRecommendedOptionsHaveFlags) {
  Write(".env", "OUTER=1");
  Write("app/.env", "TLS=true\nURL=${TLS}${ONLY-unset}");
  variables = {{"TLS", ""}, {"ONLY", ""}};
  for (const char* order : {"--env-wins", "--no-override", "--fail-on-warning"}) {
    const Outcome got = Tool({"get", "URL", "-C", "app", "--ignore-empty-variables", order});
    BOOST_TEST(got.out + got.err == "trueunset\n");
  }
  BOOST_TEST(Tool({"get", "OUTER", "-C", "app"}).status == 0);
  BOOST_TEST(Tool({"get", "OUTER", "-C", "app", "--stop-at-repository"}).status == 1);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
