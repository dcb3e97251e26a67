#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(conflicts, Sandbox)

std::string IgnoredVariables(const DotEnv& env) {
  std::string keys;
  for (const TraceEvent& event : env.GetTrace()) {
    if (event.kind == TraceKind::kIgnored) keys += event.key;
  }
  return keys;
}

BOOST_AUTO_TEST_CASE(TheTraceNamesEachVariableThatLost) {
  variables = {{"A", "zebra42"}, {"B", "b"}, {"E", ""}};
  const DotEnv env = Parse("B=1\nC=1\nA=yak77");
  BOOST_TEST(Values(env) + Problems(env) == "B=1|C=1|A=yak77");
  BOOST_TEST(Contains(Log(env), "ignored env: B (overridden by <string>:1)\nignored env: A ("));
  BOOST_TEST((Lacks(Log(env), "zebra42") && Lacks(Log(env), "yak77")));

  for (const bool streaming : {false, true}) {
    for (const auto& [text, keys] : Variables{{"B=b", ""},
                                              {"B=x\nB=b", ""},
                                              {"B=$B:x\nB=$B:y", ""},
                                              {"B=$[ upper(B) ]", ""},
                                              {"E=${E:-x}", ""},
                                              {"B=$[", ""},
                                              {"E=x", "E"},
                                              {"B=x\nB=$B:y", "B"},
                                              {"B=$B:x\nB=y", "B"}}) {
      BOOST_TEST(IgnoredVariables(Parse(text, {.streaming_evaluation = streaming})) == keys, text);
    }
  }
  BOOST_TEST(IgnoredVariables(Parse("B=x", {.do_not_override_existing = true})) == "");
}

BOOST_AUTO_TEST_CASE(AKeyFileWithAnotherSpellingWarns) {
  for (const std::string name : {"db_password", "db-password", "Db.Password"}) {
    Write((std::filesystem::path(name) / name).string(), "zebra42");
    const LoadOptions options{.key_directories = {{name, true}}};
    const DotEnv env = Parse("DB_PASSWORD=changeme", options);
    BOOST_TEST(env.GetValue("DB_PASSWORD") + Problems(env) == "changemewarning@1:1");
    BOOST_TEST(Contains(Log(env), name + " does not set DB_PASSWORD"));
    BOOST_TEST(Lacks(Log(env), "zebra42"));
    BOOST_TEST(Problems(Parse("DB_PASSWORD=$[ upper(env('" + name + "')) ]\nOTHER=1", options)) ==
               "");
  }
  DotEnv env = Parse("DB_PASSWORD=changeme");
  BOOST_TEST(env.LoadKeyDirectory("db-password", Isolated({})).has_value());
  BOOST_TEST(Problems(env) == "warning@1:1");
  BOOST_TEST(env.LoadString("A=1", Isolated({})).has_value());
  BOOST_TEST(Problems(env) == "");

  const LoadOptions mounted{.expand_defaults = true, .key_directories = {{"db_password"}}};
  CheckRows(*this,
            {{"A=${DB_PASSWORD:-x}", "A=x|db_password=zebra42", "warning@1:1"},
             {"DB_PASSWORD=${DB_PASSWORD:-x}", "DB_PASSWORD=x|db_password=zebra42", "warning@1:1"},
             {"A=${DB_PASSWORD:-$db_password}", "A=zebra42|db_password=zebra42"}},
            mounted);
  Write("config/DB_PASSWORD", "changeme");
  BOOST_TEST(Contains(Log(Parse("", {.key_directories = {{"config"}, {"db_password"}}})),
                      "db_password does not set DB_PASSWORD"));

  variables = {{"DB_PASSWORD", "changeme"}, {"USER", "me"}};
  Write("db-password/user", "app");
  BOOST_TEST(Problems(Parse("", {.key_directories = {{"db-password"}}})) == "warning@1:1");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
