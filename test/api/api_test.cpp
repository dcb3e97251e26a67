#include <cstdlib>
#include <dotenv/check.hpp>
#include <sstream>
#include <stdexcept>

#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(api, Sandbox)

BOOST_AUTO_TEST_CASE(Getters) {
  variables["OUTER"] = "x";
  const DotEnv env = Parse("A=1\nE=");
  std::string out = "untouched";
  BOOST_TEST(!env.TryGetValue("OUTER", out));
  BOOST_TEST(out == "untouched");
  BOOST_TEST((env.TryGetValue("A", out) && out == "1"));
  BOOST_TEST(env.GetValue("E", "fallback") == "");
  BOOST_TEST(env.GetValue("OUTER", "fallback") == "fallback");
  BOOST_TEST((env.AsDictionary() == Variables{{"A", "1"}, {"E", ""}}));
}

BOOST_AUTO_TEST_CASE(CaseModes) {
  DotEnv env;
  BOOST_TEST(env.LoadString("name=1\nNaMe=2\nB=$NAME", {.case_sensitive_keys = false}).has_value());
  BOOST_TEST((env.AsDictionary() == Variables{{"NaMe", "2"}, {"B", "2"}}));
  BOOST_TEST(env.GetValue("b") == "2");
  BOOST_TEST(Values(Parse("k=1\nK=2", {.case_sensitive_keys = true})) == "k=1|K=2");
  BOOST_TEST(LoadOptions{}.case_sensitive_keys == !kWindows);
}

BOOST_AUTO_TEST_CASE(LoadsAccumulateButTheirDiagnosticsDoNot) {
  DotEnv env;
  const LoadResult first = env.LoadString("A=1\nB=$A\nBAD=$[1/0]");
  BOOST_REQUIRE(!first);
  std::ostringstream shown;
  shown << first.error();
  BOOST_TEST(Contains(shown.str(), "<string>:3:5: error: Division by zero\n  hint: "));

  const Snapshot before = env.GetSnapshot();
  BOOST_TEST(env.LoadString("A=${A}2\nC=${BAD:-none}").has_value());
  BOOST_TEST(Values(env) == "A=12|B=1|C=none");
  BOOST_TEST(Log(env) == "loaded: <string>\n");
  BOOST_TEST(env.Explain("A").shadowed.size() == 1U);
  BOOST_TEST(env.Explain("B").uses.at(0).value.value_or("") == "1");

  env.Clear();
  BOOST_TEST(Values(env) + Log(env) == "");
  BOOST_TEST(before.Find("A").value_or("") == "1");
}

BOOST_AUTO_TEST_CASE(ACopyIsIndependent) {
  DotEnv env = Parse("A=1");
  const DotEnv copy = env;
  BOOST_TEST(env.LoadString("A=2").has_value());
  BOOST_TEST(Values(copy) == "A=1");
}

BOOST_AUTO_TEST_CASE(ExpandUsesTheStoredValues) {
  const DotEnv env = Parse("A=one\nB=$${A}", {.strict_undefined = true});
  BOOST_TEST(env.Expand(env.GetValue("B")).value() == "one");
  BOOST_TEST(env.Expand("\\n $$ $[ upper(A) ] $(x)").value() == "\\n $ ONE $(x)");
  BOOST_TEST(env.Expand("${CUR_DIR}|${CUR_FILE}").value() == Path() + "|");
  BOOST_TEST(env.Expand("${CUR_DIR}|${CUR_FILE}", "d/x.env").value() ==
             Path("d") + "|" + Path("d/x.env"));
  BOOST_TEST(env.Expand("x\n $NOPE").error().kind == ErrorKind::kStrict);
  BOOST_TEST(env.Expand("x\n ${").error().line == 2);
  BOOST_TEST(DotEnv().Expand("").value() == "");
}

BOOST_AUTO_TEST_CASE(AHookThatThrowsChangesNothing) {
  DotEnv env = Parse("A=1");
  env.OnResolveSymbol([](const std::string&, const std::string&) -> std::optional<std::string> {
    throw std::runtime_error("no");
  });
  BOOST_CHECK_THROW(static_cast<void>(env.LoadString("A=2\nB=$DOTENV_TEST_UNSET")),
                    std::runtime_error);
  BOOST_TEST(Values(env) == "A=1");
  BOOST_TEST(env.LoadString("B=$A").has_value());
  BOOST_TEST(Values(env) == "A=1|B=1");
}

BOOST_AUTO_TEST_CASE(ExistingNamesAreSettledAtTheFirstLoad) {
  const ScopedVariable early("DOTENV_TEST_EARLY", "old");
  DotEnv env;
  BOOST_TEST(env.LoadString("").has_value());
  const ScopedVariable changed("DOTENV_TEST_EARLY", "live");
  const ScopedVariable late("DOTENV_TEST_LATE", "late");
  BOOST_TEST(env.Get<std::string>("DOTENV_TEST_LATE").value() == "late");
  BOOST_TEST(!env.GetSnapshot().Get<std::string>("DOTENV_TEST_LATE"));
  BOOST_TEST(env.LoadString("DOTENV_TEST_EARLY=x\nDOTENV_TEST_LATE=file\nD=$DOTENV_TEST_EARLY",
                            {.do_not_override_existing = true})
                 .has_value());
  BOOST_TEST(Values(env) == "DOTENV_TEST_LATE=file|D=live");
}

BOOST_AUTO_TEST_CASE(OnlyExportToProcessWritesTheEnvironment) {
  const ScopedVariable cleanup("DOTENV_TEST_EXPORT", "before");
  const DotEnv env = Parse("DOTENV_TEST_EXPORT=after");
  BOOST_TEST(std::getenv("DOTENV_TEST_EXPORT") == "before");
  BOOST_TEST(
      !Parse("DOTENV_TEST_EXPORT=no\n'a=b'=1", {.dialect = Dialect::kPython}).ExportToProcess());
  BOOST_TEST(std::getenv("DOTENV_TEST_EXPORT") == "before");
  BOOST_TEST(env.ExportToProcess().has_value());
  BOOST_TEST(std::getenv("DOTENV_TEST_EXPORT") == "after");
}

BOOST_AUTO_TEST_CASE(AnAbsentKeySaysWhenNoFileWasFound) {
  Write("app/other", "");
  DotEnv env = Load({}, "app");
  BOOST_TEST(Problems(env) == "");
  const std::string searched =
      "looked for .env, .env.local, .env.secret in " + Path("app") + ", " + Path();
  BOOST_TEST(env.Get<int>("PORT").error().message ==
             "PORT is not set, and no file was found to load: " + searched);
  BOOST_TEST(Contains(env.GetSnapshot().Get<int>("PORT").error().message, searched));
  BOOST_TEST(Contains(Check(env.GetSnapshot()).at(0).message, searched));

  BOOST_TEST(env.LoadFiles({"a", "app/b"}, Isolated({})).has_value());
  BOOST_TEST(Contains(env.Get<int>("PORT").error().message, Path("app/b") + ", " + Path("a")));
  Write(".env", "");
  BOOST_TEST(Load().Get<int>("PORT").error().message == "PORT is not set");
  BOOST_TEST(Check(Load().GetSnapshot()).empty());
}

BOOST_AUTO_TEST_CASE(AClearedObjectSeesTheEnvironmentAsANewOneDoes) {
  DotEnv env;
  BOOST_TEST(env.LoadString("", {.do_not_override_existing = true}).has_value());
  const ScopedVariable later("DOTENV_TEST_LATER", "environment");
  env.Clear();
  BOOST_TEST(
      env.LoadString("DOTENV_TEST_LATER=file", {.do_not_override_existing = true}).has_value());
  BOOST_TEST(env.GetOr("DOTENV_TEST_LATER", "").value() == "environment");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
