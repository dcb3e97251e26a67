#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(fail_on_warning, Sandbox)

BOOST_AUTO_TEST_CASE(EveryKindOfWarningFailsTheLoad) {
  for (const char* text : {"A=$NOPE", "A=$(true)", "PASSWORD=ab #cd", "PASSWORD=a$$b"}) {
    const DotEnv lax = Parse(text);
    const DotEnv strict = Parse(text, {.fail_on_warning = true});
    BOOST_TEST_REQUIRE((lax.GetSnapshot().Ok() && lax.GetErrors().size() == 1U), text);
    BOOST_TEST((!strict.GetSnapshot().Ok() && strict.GetErrors().at(0).fatal), text);
    BOOST_TEST(strict.GetErrors().at(0).message == lax.GetErrors().at(0).message);
    BOOST_TEST(Contains(strict.GetErrors().at(0).hint, "fail_on_warning"));
  }
  BOOST_TEST(Problems(Parse("A=$(exit 3)", {.allow_command_subst = true,
                                            .fail_on_warning = true})) == "command!@1:3");
  BOOST_TEST(Problems(Load({.fail_on_warning = true}, "missing")) == "warning!@0:0");
  BOOST_TEST(Problems(Parse("A=1", {.fail_on_warning = true})) == "");
}

BOOST_AUTO_TEST_CASE(TheResultHoldsThemUpToTheLimit) {
  DotEnv env({.max_errors = 2});
  const LoadResult loaded = env.LoadString("A=$X\nB=$X\nC=$X", Isolated({.fail_on_warning = true}));
  BOOST_TEST(Problems(loaded.error().errors) == "warning!@1:3 warning!@2:3");
  BOOST_TEST(loaded.error().omitted == 1U);
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(AParentsFileThatIsPassedOverDoesNot) {
  Write(".env", "A=1");
  Write("app/.env", "B=1");
  std::filesystem::permissions(".env", std::filesystem::perms::all);
  std::filesystem::create_symlink("gone", ".env.local");
  const DotEnv env = Load({.fail_on_warning = true}, "app");
  BOOST_TEST(Values(env) + Problems(env) == "B=1security@0:0 warning@0:0");
  BOOST_TEST(Problems(Load({.fail_on_warning = true})) == "warning!@0:0");
}
#endif

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
