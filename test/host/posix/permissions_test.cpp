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

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
