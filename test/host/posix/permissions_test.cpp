#include <sys/stat.h>

#include <dotenv/edit.hpp>

#include "support/posix/users.hpp"
#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(permissions, Sandbox)

namespace fs = std::filesystem;

BOOST_AUTO_TEST_CASE(WhatCatCanReadBelowALockedDirectoryLoads) {
  Write("locked/a/app/.env", "A=1\n#include \"../side/x.env\"");
  Write("locked/a/app/keys/C", "3");
  Write("locked/a/side/x.env", "B=2");
  Write("locked/a/side/.env.secret", "D=4");
  fs::current_path("locked/a/app");
  fs::create_symlink("../side/.env.secret", "alias");
  chmod("../side/.env.secret", 0644);
  chmod(".", 0777);
  chmod(Path("locked").c_str(), 0);
  {
    const Unprivileged user;
    DotEnv named;
    BOOST_TEST(named.LoadFiles({".env"}, {.key_directories = {{"keys"}}}).has_value());
    BOOST_TEST(Values(named) == "A=1|B=2|C=3");
    BOOST_TEST(Problems(Parse("#include \"alias\"")) == "security!@1:1");

    BOOST_TEST(SetValue(".env.local", "E", "5").has_value());
    DotEnv layered({.parent_depth = 1});
    BOOST_TEST(layered.LoadLayered().has_value());
    BOOST_TEST(Values(layered) + Problems(layered) == "A=1|B=2|E=5");
  }
  chmod(Path("locked").c_str(), 0755);
}

BOOST_AUTO_TEST_CASE(AParentsUnreadableFileIsPassedOver) {
  Write(".env", "A=1");
  Write("app/.env", "B=2");
  chmod(".env", 0);
  const Unprivileged user;
  for (const bool trusted : {false, true}) {
    const DotEnv env = Load({.trust_parent_files = trusted}, "app");
    BOOST_TEST(Values(env) + Problems(env) == "B=2warning@0:0");
    BOOST_TEST(Contains(Log(env), "ignored: " + Path(".env")));
  }
  BOOST_TEST(Problems(Load()) == "io!@0:0");
}

BOOST_AUTO_TEST_CASE(AParentThatCannotBeSearchedGetsOneWarning) {
  Write("locked/app/.env", "A=1");
  fs::current_path("locked/app");
  chmod("..", 0);
  {
    const Unprivileged user;
    const DotEnv env = Load({}, "locked/app");
    BOOST_TEST(Values(env) + Problems(env) == "A=1warning@0:0");
  }
  chmod(Path("locked").c_str(), 0755);
}

BOOST_AUTO_TEST_CASE(AKeyDirectoryPassesOverALockedSubdirectoryButNotALockedKey) {
  Write("keys/A", "1");
  fs::create_directory("keys/lost+found");
  chmod("keys/lost+found", 0);
  Write("others/B", "2");
  chmod("others/B", 0);
  {
    const Unprivileged user;
    const DotEnv env = Parse("", {.key_directories = {{"keys"}}});
    BOOST_TEST(Values(env) + Problems(env) == "A=1");
    BOOST_TEST(Problems(Parse("", {.key_directories = {{"others"}}})) == "io!@0:0");
  }
  chmod("keys/lost+found", 0755);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
