#include "support/encrypt_sandbox.hpp"
#include "support/sops_writer.hpp"

namespace dotenv::test {

struct CommitSandbox : EncryptSandbox {
  /// The exit status, and then all that it says.
  std::string Checked(std::vector<std::string> arguments = {}) const {
    arguments.insert(arguments.begin(), {"encrypt", "--check"});
    const Outcome outcome = Tool(arguments);
    BOOST_TEST(Lacks(outcome.err, "zebra"));
    return std::to_string(outcome.status) + outcome.err;
  }
  void Git(const std::string& arguments) const {
    BOOST_REQUIRE(Execute({"/bin/sh", "-c", "git " + arguments}).status == 0);
  }
};

BOOST_FIXTURE_TEST_SUITE(commit_check, CommitSandbox)

BOOST_AUTO_TEST_CASE(OnlyASecretInTheClearFails) {
  Write(".env.example", "# @sensitive\nMARKED=\n# @public\nMAPS_API_KEY=\n");
  Encrypt("A=1\n");
  TakeKey();
  const std::string encrypted = Read(".env");
  for (const char* line : {"PORT=80", "REDIS_PASSWORD=null", "AUTH_TOKEN=\"Bearer ${A}\"",
                           "DB_PASSWORD=", "DB_PASSWORD=${VAULT:?set it}",
                           "DB_PASSWORD=$(vault read)", "URL=pg://app:${A}@db/shop",
                           "API_TOKEN=${A}-${A}", "MAPS_API_KEY=zebra", "API_TOKEN_PLAIN=zebra"}) {
    Write(".env", encrypted + line);
    BOOST_TEST(Checked() == "0", line);
  }
  for (const char* line :
       {"DB_PASSWORD=zebra", "DB_PASSWORD=${X:-zebra}", "URL=pg://app:zebra@db/shop",
        "MARKED=zebra", "A=zebra", "API_TOKEN=zebra\nAPI_TOKEN=", "B='zebra"}) {
    Write(".env", encrypted + line);
    BOOST_TEST(Checked().starts_with("1.env:5:"), line);
    BOOST_TEST(Read(".env") == encrypted + line);
  }
  BOOST_TEST(!std::filesystem::exists(".env.keys"));
}

BOOST_AUTO_TEST_CASE(KeysAndFilesMayBeNamed) {
  Write("one", "PORT=80\nAPI_TOKEN=zebra");
  Write("two", SopsWriter().Encrypted("DB_PASSWORD", "zebra").Finish());
  BOOST_TEST(Checked({"-f", "one", "-f", "two", "--exclude", "*_TOKEN"}) == "0");
  BOOST_TEST(Contains(Checked({"-f", "two", "-f", "one", "PO*"}), "PORT is secret"));
  BOOST_TEST(Contains(Checked(), "File not found"));
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(WhatGitHasStagedCounts) {
  Git("init -q");
  Write(".gitignore", ".env.keys\n");
  Write("apps/a b;c/.env.production", "API_TOKEN=zebra");
  Write(".env.example", "API_TOKEN=placeholder");
  Git("add .gitignore .env.example apps");
  BOOST_TEST(Checked().starts_with("1apps/a b;c/.env.production:1:11"));
  BOOST_TEST(Tool({"encrypt", "-f", "apps/a b;c/.env.production"}).status == 0);
  BOOST_TEST(Contains(Checked(), "in the version that git has staged"));
  Git("add apps");
  BOOST_TEST(Checked() == "0");

  Write(".env", "API_TOKEN=zebra");
  BOOST_TEST(Checked().starts_with("1.env:1"));
  Write(".gitignore", ".env.keys\n.env\n");
  BOOST_TEST(Checked() == "0");
}

BOOST_AUTO_TEST_CASE(EachFileOfSettingsThatGitHasCounts) {
  Git("init -q");
  for (const char* name :
       {"sample.env", ".env.production.example", ".envrc", "inc/db", "inc/linked"})
    Write(name, "API_TOKEN=zebra");
  Write(".env.docker", "PASSED_ON\n");
  Git("add sample.env .env* inc");
  BOOST_TEST(Checked().starts_with("0.env.docker:1:"));

  Write(".env.ci", "#include \"inc/db\"");
  std::filesystem::create_symlink("inc/linked", ".env.production");
  for (const char* name : {"app.vault.env", ".env-prod", ".env.production.bak"})
    Write(name, "API_TOKEN=zebra");
  Write(".env.dotenv-draft", "A=zebra");
  Write(".env.docker", "API_TOKEN='zebra");
  Git("add app* .env*");
  const std::string said = Checked();
  for (const std::string name : {"inc/db", "inc/linked", "app.vault.env", ".env-prod",
                                 ".env.production.bak", ".env.dotenv-draft", ".env.docker"})
    BOOST_TEST((Contains(said, name + ":1:11: error") || Contains(said, name + ":1:3: error")),
               name);
}

BOOST_AUTO_TEST_CASE(AKeyFileThatGitHasFails) {
  Git("init -q");
  Encrypt("A=1", "app/.env");
  Write("notes.keys", "no key");
  Git("add notes.keys");
  BOOST_TEST(Checked({"-C", "app"}) == "0");
  const std::string keys = Read("app/.env.keys");
  for (const auto& [name, text] : Variables{{"app/.env.keys", keys},
                                            {".env.keys.bak", keys},
                                            {"production.keys", keys},
                                            {".env.example", keys},
                                            {"age/keys.txt", std::string(kAgeIdentity)}}) {
    Write(name, text);
    Git("add " + name);
    std::filesystem::remove(name);
    BOOST_TEST(Contains(Checked({"-C", "app"}), "1" + name + ": error: Git tracks this file"));
    Git("rm -q --cached " + name);
  }
  variables["PATH"] = "/nowhere";
  BOOST_TEST(Contains(Checked({"-C", "app"}), "Git did not say"));
}
#endif

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
