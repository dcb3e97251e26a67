#include "support/diagnostics.hpp"
#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(file_keys, Sandbox)

// "K URL PROBLEMS", which must be the same in both modes of evaluation.
std::string Outcome(const Sandbox& sandbox, LoadOptions options = {}) {
  sandbox.Write("one", "first\n");
  sandbox.Write("two", "second");
  sandbox.Write(".env.secret", "URL=<${K-}>");
  options.file_keys = {"K", "K"};
  const auto load = [&] {
    const DotEnv env = sandbox.Load(options);
    return env.Get<std::string>("K").value_or("absent") + " " + env.GetValue("URL", "absent") +
           " " + Problems(env);
  };
  std::string merged = load();
  options.streaming_evaluation = true;
  BOOST_TEST(load() == merged);
  return merged;
}

BOOST_AUTO_TEST_CASE(TheHigherFileWins) {
  const char* const rows[][3] = {{"K_FILE=one", "", "first <first> "},
                                 {"K=low", "K_FILE=one", "first <first> "},
                                 {"K_FILE=missing", "K=high", "high <high> "},
                                 {"K_FILE=missing", "K_FILE=two", "second <second> "},
                                 {"K=low\nK_FILE=one", "K_FILE=", "low <low> "},
                                 {"K=low\nK_FILE=one", "K=high", "high <high> "},
                                 {"K_FILE=one", "K=", " <> "},
                                 {"K=\nK_FILE=one", "", "first <first> "},
                                 {"K_FILE=one\nK=${UNSET:-}", "", "first <first> "},
                                 {"N=tw\nK_FILE=${N}o", "", "second <second> "},
                                 {"K=x\nK_FILE=one", "", "absent absent parse!@2:8"},
                                 {"K_FILE=one\nK=x", "", "absent absent parse!@1:8"},
                                 {"K=low", "K_FILE=./missing", "absent absent io!@1:8"},
                                 {"K=low", "K_FILE=.", "absent absent io!@1:8"},
                                 {"K=low", "K_FILE=$[1/0]", "absent absent parse!@1:8"},
                                 {"K_FILE=one", "K=${K:-dev}", "dev <dev> warning@1:3"}};
  for (const auto& [low, high, expected] : rows) {
    Write(".env", low);
    Write(".env.local", high);
    BOOST_TEST_CONTEXT(low << " below " << high) { BOOST_TEST(Outcome(*this) == expected); }
  }
}

BOOST_AUTO_TEST_CASE(APathThatNeedsItsOwnKeyIsACycle) {
  Write("one", "first");
  Write(".env", "K=one");
  Write(".env.local", "K_FILE=${K}");
  BOOST_TEST(Problems(Load({.file_keys = {"K"}})) == "cycle!@1:8");
}

BOOST_AUTO_TEST_CASE(TheEnvironmentRanksAsTheOptionsSay) {
  const std::vector<LoadOptions> environment_first{{.do_not_override_existing = true},
                                                   {.environment_wins = true}};
  variables = {{"K_FILE", "one"}, {"K", ""}};
  BOOST_TEST(Outcome(*this) == "first <first> ");
  BOOST_TEST(Lacks(Log(Load({.file_keys = {"K"}})), "ignored env"));
  Write(".env", "K=file");
  BOOST_TEST(Outcome(*this) == "file <file> ");
  BOOST_TEST(Contains(Log(Load({.file_keys = {"K"}})), "ignored env: K_FILE"));
  for (const LoadOptions& options : environment_first)
    BOOST_TEST(Outcome(*this, options) == "first <first> ");

  variables = {{"K", "variable"}};
  Write(".env", "K_FILE=two");
  BOOST_TEST(Outcome(*this) == "second <second> ");
  for (const LoadOptions& options : environment_first)
    BOOST_TEST(Outcome(*this, options) == "variable <variable> ");

  variables["K_FILE"] = "one";
  for (const LoadOptions& options : environment_first)
    BOOST_TEST(Outcome(*this, options) == "absent absent parse!@0:0");
  BOOST_TEST(Outcome(*this, {.environment_wins = true, .overrides = {{"K", "set"}}}) ==
             "set <set> ");
  BOOST_TEST(Outcome(*this, {.environment_wins = true, .overrides = {{"K_FILE", "two"}}}) ==
             "second <second> ");
}

BOOST_AUTO_TEST_CASE(AKeyDirectoryAndTheOverridesAreOneLayerEach) {
  Write("a/K", "direct");
  Write("b/K_FILE", "../one\n");
  BOOST_TEST(Outcome(*this, {.key_directories = {{"a"}, {"b"}}}) == "first <first> ");
  BOOST_TEST(Outcome(*this, {.key_directories = {{"b"}, {"a"}}}) == "direct <direct> ");
  Write("b/K", "direct");
  BOOST_TEST(Outcome(*this, {.key_directories = {{"b"}}}) == "absent absent parse!@1:1");
  BOOST_TEST(Outcome(*this, {.overrides = {{"K", "x"}, {"K_FILE", "one"}}}) ==
             "absent absent parse!@0:0");
}

BOOST_AUTO_TEST_CASE(EarlierLoadsKeepTheirOrder) {
  Write("one", "first");
  const auto after = [&](const char* first, const char* second) {
    DotEnv env = Parse(first);
    for (const char* text : {second, "X=1"})
      BOOST_TEST(env.LoadString(text, Isolated({})).has_value());
    for (int again = 0; again < 2; ++again)
      BOOST_TEST(env.LoadString("", Isolated({.file_keys = {"K"}})).has_value());
    return env.GetValue("K");
  };
  BOOST_TEST(after("K_FILE=\nK=low", "K_FILE=one") == "first");
  BOOST_TEST(after("K=\nK_FILE=one", "K=high") == "high");
}

BOOST_AUTO_TEST_CASE(OnlyListedKeysAreRead) {
  Write("log", "text");
  const DotEnv env = Parse("LOG_FILE=log\nk_file=log", {.file_keys = {"K", ""}});
  BOOST_TEST(Values(env) + Problems(env) == "LOG_FILE=log|k_file=log");
  DotEnv any_case;
  BOOST_TEST(any_case.LoadString("k_file=log", {.case_sensitive_keys = false, .file_keys = {"K"}})
                 .has_value());
  BOOST_TEST(any_case.GetValue("k") == "text");
}

BOOST_AUTO_TEST_CASE(TheContentIsLiteralAndLosesItsFinalNewlines) {
  variables["HOME"] = Path("home");
  Write("home/x", " a\n'$b' \r\n\n");
  Write("sub/y", "beside");
  Write("sub/part.env", "B_FILE=y");
  const DotEnv env = Parse("A_FILE=~/x\n#include \"sub/part.env\"", {.file_keys = {"A", "B"}});
  BOOST_TEST(env.GetValue("A") + env.GetValue("B") == " a\n'$b' beside");
}

BOOST_AUTO_TEST_CASE(TheValueIsSecretAndHasAnOrigin) {
  Write("mounted", "zebra42");
  Write(".env", "URL=pg://${K}\nK_FILE=mounted");
  const DotEnv env = Load({.file_keys = {"K"}});
  BOOST_TEST(env.GetValue("URL") == "pg://zebra42");
  BOOST_TEST(Lacks(AllDiagnostics(env.GetSnapshot()), "zebra"));
  const Explanation explanation = env.Explain("K");
  BOOST_TEST(explanation.origin->file == Path("mounted"));
  BOOST_TEST(
      (explanation.uses.at(0).name == "K_FILE" && explanation.uses.at(0).location.line == 2));
  BOOST_TEST(Contains(Log(env), "loaded: " + Path("mounted")));
}

BOOST_AUTO_TEST_CASE(AMissingFileIsNamedUnlessItMayBeTheSecret) {
  variables["K_FILE"] = Path("run/secrets/db");
  BOOST_TEST(Contains(Log(Load({.file_keys = {"K"}})),
                      "File not found: " + Path("run/secrets/db") + " (named by K_FILE)"));
  for (const std::string pasted :
       {"zebra42", "zebra.42", "zebra/42+x==", "/zebra42", "/zebra0aB1cD2eF3gH4iJ5kL6/m"}) {
    const DotEnv env = Parse("K_FILE=" + pasted, {.file_keys = {"K"}});
    BOOST_TEST(Problems(env) == "io!@1:8");
    BOOST_TEST(Lacks(AllDiagnostics(env.GetSnapshot()), "zebra"));
  }
  Write("one", "first");
  BOOST_TEST(Problems(Load({.overrides = {{"K_FILE", std::string("one\0x", 5)}},
                            .file_keys = {"K"}})) == "io!@0:0");
}

BOOST_AUTO_TEST_CASE(InFileOrderAReferenceReadsNoFileThatALaterLineReplaces) {
  Write("one", "first");
  Write(".env", "K_FILE=/run/elsewhere/k\nEARLY=${K:-none}");
  Write(".env.local", "K_FILE=one\nLATE=$K");
  const DotEnv env = Load({.streaming_evaluation = true, .file_keys = {"K"}});
  BOOST_TEST(Values(env) + Problems(env) == "K_FILE=one|EARLY=none|LATE=first|K=first");
}

BOOST_AUTO_TEST_CASE(AKeyMayExtendWhatAnEarlierLoadReadFromItsFile) {
  Write("one", "first");
  DotEnv env = Parse("K_FILE=one", {.file_keys = {"K"}});
  BOOST_REQUIRE(env.LoadString("K=x$K", Isolated({.file_keys = {"K"}})));
  BOOST_TEST(env.GetValue("K") + Problems(env) == "xfirst");
}

BOOST_AUTO_TEST_CASE(APathMayUseASecretFromAnotherFile) {
  Write("name", "one");
  Write("one", "first");
  for (const std::vector<std::string>& keys : {std::vector<std::string>{"A", "B"}, {"B", "A"}}) {
    const DotEnv env = Parse("A_FILE=${B}\nB_FILE=name", {.file_keys = keys});
    BOOST_TEST(env.GetValue("A") + Problems(env) == "first");
  }
}

BOOST_AUTO_TEST_CASE(AVariableThatADialectStoresStillRanksAsAVariable) {
  Write("one", "first");
  Write(".env", "K=low");
  Write(".env.local", "K_FILE=one");
  variables = {{"K", "variable"}};
  const DotEnv env =
      Load({.do_not_override_existing = true, .dialect = Dialect::kPosix, .file_keys = {"K"}});
  BOOST_TEST(env.GetValue("K") == "variable");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
