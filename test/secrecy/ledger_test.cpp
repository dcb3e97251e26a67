#include <dotenv/report.hpp>

#include "support/sandbox.hpp"
#include "support/shapes.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(ledger, Sandbox)

std::string ShownValue(const DotEnv& env, std::string_view key) {
  return env.Explain(key).value.value_or("absent");
}

BOOST_AUTO_TEST_CASE(ANameThatIsSecretInAnyLayerIsSoWhoeverWins) {
  variables = {{"LINK", "zebra42"}, {"BUILT", "--link zebra42"}};
  Write(".env", "OPTS=--link ${LINK}\nBUILT=--link ${LINK}\nHOST=db\n");
  Write(".env.secret", "LINK=old\n");
  for (const Dialect dialect : {Dialect::kNative, Dialect::kCompose, Dialect::kRuby}) {
    const DotEnv env = Load({.do_not_override_existing = true, .dialect = dialect});
    for (const char* key : {"LINK", "OPTS", "BUILT"})
      BOOST_TEST(ShownValue(env, key) == kMask, key);
    BOOST_TEST(ShownValue(env, "HOST") == "db");
  }
  variables.clear();
  Write(".env", "LINK=zebra42\nOPTS=$LINK\n");
  BOOST_TEST(ShownValue(Load({.streaming_evaluation = true}), "OPTS") == kMask);
  BOOST_TEST(ShownValue(Load({.first_definition_wins = true}), "LINK") == kMask);
  Write("keys/LINK", "zebra42");
  BOOST_TEST(ShownValue(Load({.key_directories = {{"keys"}}}), "OPTS") == kMask);
}

BOOST_AUTO_TEST_CASE(AValueThatGrowsStaysSecretAtAnyLength) {
  for (const std::size_t size : {1U, 128U, 5000U}) {
    const std::string rest = Repeat("x", size) + "\"\nODBC=x${ODBC}\nCOPY=$ODBC";
    BOOST_TEST(ShownValue(Parse("ODBC=\"Pwd=zebra42;App=" + rest), "COPY") == kMask);
    BOOST_TEST(ShownValue(Parse("ODBC=wd=zebra42\nODBC=\"P${ODBC}" + rest), "COPY") == kMask);
  }
}

BOOST_AUTO_TEST_CASE(BuiltTextThatIsTooMuchToInspectIsMasked) {
  const DotEnv env = Parse("A=" + Repeat("x", 500'000) + Numbered("\nB@=$A", 20) + "\nHOST=db");
  BOOST_TEST(!env.Explain("B0").secret);
  BOOST_TEST(env.Explain("B19").secret);
  BOOST_TEST(ShownValue(env, "HOST") == "db");
}

BOOST_AUTO_TEST_CASE(ALaterLoadCanMakeEarlierValuesSecret) {
  DotEnv env = Parse("CODE=zebra42\nBUILT=x$CODE\nFURTHER=$[ upper(BUILT) ]\nOTHER=1");
  const Snapshot before = env.GetSnapshot();
  // More loads than a store keeps definitions of.
  for (int i = 0; i < 40; ++i)
    BOOST_TEST(env.LoadString("BUILT=${BUILT}x", Isolated({})).has_value());
  BOOST_TEST(env.LoadString("", Isolated({.secret_keys = {"code"}})).has_value());
  for (const char* key : {"CODE", "BUILT", "FURTHER"})
    BOOST_TEST(ShownValue(env, key) == kMask, key);
  BOOST_TEST(ShownValue(env, "OTHER") == "1");
  BOOST_TEST(!before.Explain("CODE").secret);
}

BOOST_AUTO_TEST_CASE(WhatAnEarlierLoadMadeSecretStaysSoUntilClear) {
  DotEnv env = Parse("", {.secret_keys = {"LISTED"}});
  BOOST_TEST(env.LoadString("FILED=old", Isolated({}), ".env.secret").has_value());
  for (int i = 0; i < 40; ++i)
    BOOST_TEST(env.LoadString("FILED=1\nLISTED=1", Isolated({})).has_value());
  BOOST_TEST(ShownValue(env, "FILED") == kMask);
  BOOST_TEST(ShownValue(env, "LISTED") == kMask);
  BOOST_TEST(Lacks(env.Expand("${NO:?$FILED}").error().message, "1"));
  env.Clear();
  BOOST_TEST(env.LoadString("FILED=1", Isolated({})).has_value());
  BOOST_TEST(ShownValue(env, "FILED") == "1");
}

BOOST_AUTO_TEST_CASE(MessagesKnowOfASecretThatComesLater) {
  Write(".env", "A=k9$zebra42\nB=$[ zebra42(1) ]\nC=${NO:?zebra42}\nD=pa$$word\nE=$$ $OPEN");
  Write(".env.secret", "A=1\nB=1\nC=1\nD=1");
  const DotEnv env = Load({.streaming_evaluation = true});
  BOOST_TEST(Problems(env) == "warning@1:5 parse!@2:3 strict!@3:3 warning@4:5 warning@5:6");
  BOOST_TEST(Lacks(Log(env), "zebra42"));
  BOOST_TEST(Contains(Log(env), "Undefined variable OPEN"));
}

BOOST_AUTO_TEST_CASE(OnlyWhatGoesIntoAValueMakesItSecret) {
  const DotEnv env = Parse(
      "TOKEN=zebra42\nTESTED=${TOKEN:+on}\nUNUSED=$[ true ? 'x' : TOKEN ]\n"
      "DEFAULT=${DB_PASSWORD:-zebra42}\nCOMPUTED=$[ env('TO' + 'KEN') ]\n"
      "NEEDY=${API_KEY:?ask for one}");
  BOOST_TEST(ShownValue(env, "TESTED") + ShownValue(env, "UNUSED") == "onx");
  BOOST_TEST(ShownValue(env, "DEFAULT") == kMask);
  BOOST_TEST(ShownValue(env, "COMPUTED") == kMask);
  BOOST_TEST(Contains(Log(env), "API_KEY is unset or empty: ask for one"));

  const DotEnv shell =
      Parse("PORT=80\nTOKEN=${PORT:=1}${NEW:=zebra42}", {.dialect = Dialect::kPosix});
  BOOST_TEST(ShownValue(shell, "PORT") == "80");
  BOOST_TEST(ShownValue(shell, "NEW") == kMask);
}

BOOST_AUTO_TEST_CASE(AnEmptySecretShowsAsEmpty) {
  const DotEnv env = Parse("DB_PASSWORD=\nDB_PASSWORD=''\nURL=x$DB_PASSWORD");
  BOOST_TEST(Contains(RenderExplanation(env.Explain("DB_PASSWORD")), "= \"\" (secret)"));
  BOOST_TEST(Contains(RenderExplanation(env.Explain("DB_PASSWORD")), "shadows \"\""));
  BOOST_TEST(Contains(RenderExplanation(env.Explain("URL")), "DB_PASSWORD = \"\""));
  BOOST_TEST(Contains(RenderKeyTable(env.GetSnapshot()), "DB_PASSWORD  \"\""));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
