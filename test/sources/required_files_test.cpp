#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(required_files, Sandbox)

BOOST_AUTO_TEST_CASE(AnyLoadedFileCounts) {
  Write(".env", "");
  Write("app/.env.local", "#include \"part.env\"");
  Write("app/part.env", "K_FILE=../mounted");
  Write("mounted", "1");
  Write("keys/A", "1");
  const DotEnv env =
      Load({.key_directories = {{"keys"}},
            .file_keys = {"K"},
            .required_files = {".env.local", "./.env", "app/part.env", Path("mounted"), "keys/A"}},
           "app");
  BOOST_TEST(Problems(env) == "");
}

BOOST_AUTO_TEST_CASE(EachOtherIsAnErrorThatSaysWhy) {
  Write(".env", "A=1");
  Write("app/.env.production", "A=2");
  const DotEnv env = Load({.required_files = {".env", ".env.production"}}, "app");
  BOOST_TEST(Problems(env) == "io!@0:0 io!@0:0");
  BOOST_TEST(Contains(Log(env), Path("app/.env") + " was not found"));
  BOOST_TEST(Contains(Log(env), Path("app/.env.production") + " was not loaded"));
  BOOST_TEST(!DotEnv().LoadFiles({".env", "gone"}, {.required_files = {"gone"}}));
}

BOOST_AUTO_TEST_CASE(AnEarlierLoadsFileCountsEvenIfItHadNoKeys) {
  Write("empty.env", "# nothing yet");
  for (const bool holds_snapshot : {false, true}) {
    DotEnv env;
    BOOST_REQUIRE(env.LoadFiles({"empty.env"}));
    for (int turn = 0; turn < 3; ++turn) {
      const Snapshot held = holds_snapshot ? env.GetSnapshot() : Snapshot();
      BOOST_TEST(env.LoadString("A=1", {.required_files = {"empty.env"}}).has_value());
    }
  }
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(AnotherNameOfTheFileWillDo) {
  Write("real.env", "A=1");
  std::filesystem::create_symlink("real.env", ".env");
  BOOST_TEST(Problems(Load({.required_files = {"real.env"}})) == "");
}
#endif

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
