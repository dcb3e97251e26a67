#include "support/diagnostics.hpp"
#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(top_layers, Sandbox)

// "VALUE from PLACE", once every way to ask has given the same.
std::string Effective(const DotEnv& env, const std::string& key) {
  const Snapshot snapshot = env.GetSnapshot();
  const std::string value = env.GetValue(key, "absent");
  const Explanation explanation = env.Explain(key, {.reveal = true});
  BOOST_TEST(env.TryGetValue(key).value_or("absent") == value);
  BOOST_TEST(snapshot.Find(key).value_or("absent") == value);
  BOOST_TEST(env.Get<std::string>(key).value_or("absent") == value);
  BOOST_TEST(snapshot.Get<std::string>(key).value_or("absent") == value);
  BOOST_TEST(explanation.value.value_or("absent") == value);
  BOOST_TEST(env.Expand("${" + key + "-absent}").value() == value);
  const std::string file = env.FindSetting(key).value().value_or(Setting{}).file;
  BOOST_TEST(explanation.origin.value_or(Origin{}).file == file);
  const bool is_variable = explanation.status == KeyStatus::kEnvironment;
  return value + " from " + (is_variable ? "env" : std::filesystem::path(file).filename().string());
}

BOOST_AUTO_TEST_CASE(EveryGetterAndReferenceSeesOneOrder) {
  Write(".env", "ALL=${A}${B}${C}${D}${E}\nA=f\nB=f\nC=f\nD=f");
  for (const char* key : {"keys/A", "keys/B", "keys/C"}) Write(key, "k");
  variables = {{"A", "e"}, {"B", "e"}, {"E", "e"}};
  for (const bool skips_too : {false, true}) {
    const DotEnv env = Load({.do_not_override_existing = skips_too,
                             .key_directories = {{"keys"}},
                             .environment_wins = true,
                             .overrides = {{"A", "o"}}});
    BOOST_TEST(Values(env) + Problems(env) == "ALL=oekfe|A=o|B=e|C=k|D=f");
    BOOST_TEST(env.AsDictionary().size() == 5U);
    BOOST_TEST(Effective(env, "A") == "o from <override>");
    BOOST_TEST(Effective(env, "B") == "e from env");
    BOOST_TEST(Effective(env, "C") == "k from C");
    BOOST_TEST(Effective(env, "D") == "f from .env");
    BOOST_TEST(Effective(env, "E") == "e from env");
    BOOST_TEST(Effective(env, "F") == "absent from ");
    BOOST_TEST(Log(env).ends_with(
        "override: A\nignored env: A (overridden by <override>)\nskip existing env: B\n"));
    BOOST_TEST(Contains(RenderExplanation(env.Explain("ALL")),
                        "A = o  (<override>)\n    B = e  (environment)\n"));
    BOOST_TEST(Contains(RenderExplanation(env.Explain("B")),
                        "B = e\n  from the process environment\n  shadows k"));
    BOOST_TEST(Contains(RenderKeyTable(env.GetSnapshot()), "B    e      environment\n"));
  }
}

BOOST_AUTO_TEST_CASE(TheOrderHoldsInEveryDialectThatHasReferences) {
  variables = {{"A", "e"}, {"B", "e"}, {"E", "e"}};
  for (const Dialect dialect :
       {Dialect::kNative, Dialect::kPosix, Dialect::kPunktum, Dialect::kRuby, Dialect::kPython,
        Dialect::kGo, Dialect::kCompose, Dialect::kDotenvy}) {
    BOOST_TEST_CONTEXT(ToString(dialect)) {
      LoadOptions options{
          .streaming_evaluation = true, .dialect = dialect, .overrides = {{"A", "o"}}};
      const auto values = [&] { return Values(Parse("A=f\nB=f\nALL=${A}${B}${E}", options)); };
      BOOST_TEST(values().starts_with("A=o|B=f|ALL=o"));
      options.do_not_override_existing = true;
      BOOST_TEST((values().starts_with("A=o|") && Contains(values(), "ALL=o")));
      options.environment_wins = true;
      BOOST_TEST(values() == "A=o|B=e|ALL=oee");
      options.first_definition_wins = true;
      BOOST_TEST(values() == "A=o|B=e|ALL=oee");
    }
  }
}

BOOST_AUTO_TEST_CASE(TheValuesAreLiteral) {
  const std::string text = " '${B}' $(x) #\\n\r\n";
  variables = {{"A", text}};
  const DotEnv env =
      Parse("A=1\nB=2\nC=<${A}${O}>", {.environment_wins = true, .overrides = {{"O", text}}});
  BOOST_TEST(env.GetValue("C") + Problems(env) == text::Concat({"<", text, text, ">"}));
  BOOST_TEST(Problems(Parse("", {.overrides = {{"", "x"}}})) == "parse!@0:0");
}

BOOST_AUTO_TEST_CASE(AnEmptyVariableIsAValue) {
  variables = {{"A", ""}, {"E", ""}};
  const DotEnv env =
      Parse("A=1\nB=<${A}${E}>", {.strict_undefined = true, .environment_wins = true});
  BOOST_TEST(Values(env) + Problems(env) == "A=|B=<>");
  BOOST_TEST(Effective(env, "E") == " from env");
  BOOST_TEST(Parse("B=${E:=x}", {.dialect = Dialect::kPosix, .environment_wins = true})
                 .GetValue("E", "absent") == "");
}

BOOST_AUTO_TEST_CASE(WhatLosesIsNotEvaluated) {
  variables = {{"A", "e"}};
  const DotEnv env =
      Parse("A=${NOPE}\nB=$(exit 1)",
            {.strict_undefined = true, .environment_wins = true, .overrides = {{"B", "o"}}});
  BOOST_TEST(Values(env) + Problems(env) == "A=e|B=o");
}

BOOST_AUTO_TEST_CASE(TheEnvironmentCoversEarlierLoadsAndStaysVisible) {
  variables = {{"a", "e"}, {"E", "e"}};
  DotEnv env = Parse("A=1");
  BOOST_TEST(
      env.LoadString(
             "", {.case_sensitive_keys = false, .environment = variables, .environment_wins = true})
          .has_value());
  BOOST_TEST(env.LoadString("B=2", Isolated({})).has_value());
  BOOST_TEST(Values(env) + env.GetValue("E") == "A=e|B=2e");
  env.Clear();
  BOOST_TEST(!env.TryGetValue("E"));
}

BOOST_AUTO_TEST_CASE(AllGettersKeepTheEnvironmentOfTheLoad) {
  DotEnv env;
  {
    const ScopedVariable variable("DOTENV_TEST_LAYER", "then");
    BOOST_TEST(env.LoadString("", {.environment_wins = true}).has_value());
  }
  const ScopedVariable variable("DOTENV_TEST_LAYER", "now");
  BOOST_TEST(Effective(env, "DOTENV_TEST_LAYER") == "then from env");
}

BOOST_AUTO_TEST_CASE(AnErrorNamesTheLayerAndNoLine) {
  variables = {{"A", "x"}};
  const DotEnv env = Load({.environment_wins = true, .overrides = {{"B", "x"}}});
  BOOST_TEST(
      RenderDiagnostics({env.Get<bool>("B").error()}).starts_with("<override>: error: Invalid"));
  BOOST_TEST(Contains(env.Get<int>("C").error().message, "no file was found"));
  const Error error = Parse("A=1", {.environment_wins = true}).Get<int>("A").error();
  BOOST_TEST((error.file.empty() && error.line == 0 && Contains(error.hint, "environment")));
}

BOOST_AUTO_TEST_CASE(SecretsInTheseLayersAreMasked) {
  variables = {{"DB_PASSWORD", "zebra42"}, {"A", "zebra43"}};
  Write(".env.secret", "A=x");
  Write(".env", "DB_PASSWORD=x\nURL=${DB_PASSWORD}\nB=${TOKEN}");
  const DotEnv env = Load({.environment_wins = true, .overrides = {{"TOKEN", "zebra44"}}});
  BOOST_TEST(env.GetValue("URL") + env.GetValue("B") == "zebra42zebra44");
  BOOST_TEST(Lacks(AllDiagnostics(env.GetSnapshot()), "zebra"));
}

BOOST_AUTO_TEST_CASE(AVariableThatHidesAMountedSecretWarns) {
  for (const char* key :
       {"secrets/A", "secrets/SAME", "secrets/SET", "plain/B", "plain/DB_PASSWORD"})
    Write(key, "new\n");
  variables = {
      {"A", "zebra42"}, {"SAME", "new"}, {"SET", "old"}, {"B", "old"}, {"DB_PASSWORD", "zebra43"}};
  const auto warned = [&](LoadOptions options) {
    options.key_directories = {{"plain"}, {"secrets", true}};
    options.overrides = {{"SET", "o"}};
    const DotEnv env = Load(options);
    BOOST_TEST(Lacks(Log(env), "zebra"));
    std::string keys;
    for (const Error& error : env.GetErrors())
      keys += text::Concat({error.key, error.fatal ? "!" : " "});
    return keys;
  };
  BOOST_TEST(warned({.environment_wins = true}) == "DB_PASSWORD A ");
  BOOST_TEST(warned({.do_not_override_existing = true}) == "DB_PASSWORD A ");
  BOOST_TEST(warned({.do_not_override_existing = true, .dialect = Dialect::kPosix}) ==
             "DB_PASSWORD A ");
  BOOST_TEST(warned({}) == "");
}

BOOST_AUTO_TEST_CASE(AReferenceSeesNoKeyFileThatTheFirstDefinitionBeats) {
  Write("keys/A", "k");
  Write("keys/B", "k");
  const DotEnv env = Parse(
      "A=f\nALL=$A$B",
      {.streaming_evaluation = true, .key_directories = {{"keys"}}, .first_definition_wins = true});
  BOOST_TEST(Values(env) == "A=f|ALL=fk|B=k");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
