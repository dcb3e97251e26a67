#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(edit_effects, ToolSandbox)

BOOST_AUTO_TEST_CASE(SetNamesTheFileKeyThatStillWins) {
  Write("password", "zebra42");
  Write(".env.local", "\nDB_PASSWORD_FILE=password\n");
  Write("schema", "# @sensitive\nDB_PASSWORD=\n");
  constexpr std::string_view kWarning =
      ".env.local:2:1: warning: DB_PASSWORD was set, but this later definition of DB_PASSWORD_FILE";
  for (const char* option : {"--file-key=DB_PASSWORD", "--schema=schema"}) {
    const Outcome outcome = Tool({"set", "DB_PASSWORD", "yak99", option});
    BOOST_TEST(outcome.status == 0);
    BOOST_TEST(Contains(outcome.err, kWarning));
    BOOST_TEST((Lacks(outcome.err, "zebra42") && Lacks(outcome.err, "yak99")));
  }
  BOOST_TEST(Contains(Tool({"set", "DB_PASSWORD", "x"}).err,
                      "notice: DB_PASSWORD was set, but so is DB_PASSWORD_FILE"));
  Write(".env.example", Read("schema"));
  BOOST_TEST(Contains(Tool({"set", "DB_PASSWORD", "x"}).err, kWarning));
  BOOST_TEST(Tool({"set", "-f", ".env.secret", "DB_PASSWORD", "x"}).err == "");
}

BOOST_AUTO_TEST_CASE(SetNamesAnyOtherNameThatWins) {
  Write("password", "x");
  Write(".env.example", "# @sensitive @optional\nPW=\n# @alias=OLD @optional\nNEW=\n");
  Write(".env.local", "PW=y\nOLD=1\n");
  BOOST_TEST(Contains(Tool({"set", "PW_FILE", "password"}).err, "definition of PW overrides it"));
  BOOST_TEST(Contains(Tool({"set", "NEW", "2"}).err, "definition of OLD overrides it"));
  BOOST_TEST(Contains(Tool({"set", "A", "2", "--set", "A=3"}).err, "--set A overrides it"));
  variables["A"] = "4";
  BOOST_TEST(Tool({"set", "A", "2"}).err == "");
  for (const char* option : {"--env-wins", "--no-override"})
    BOOST_TEST(Contains(Tool({"set", "A", "2", option}).err, "the environment's A overrides it"));
}

BOOST_AUTO_TEST_CASE(SetRefusesASecondNameInOneFile) {
  Write("password", "x");
  Write(".env.example", "# @sensitive\nPW=\n# @alias=OLD\nNEW=\n");
  const std::string before = "PW_FILE=password\nOLD=1\n";
  Write(".env", before);
  for (const char* key : {"PW", "NEW"}) {
    const Outcome outcome = Tool({"set", key, "zebra42"});
    BOOST_TEST(outcome.status == 1);
    BOOST_TEST(Contains(outcome.err, "was not set, because the next load would fail"));
    BOOST_TEST(Lacks(outcome.err, "zebra42"));
  }
  Write(".env.local", "PW=higher\n");
  BOOST_TEST(Tool({"set", "PW", "x", "--set", "PW=y"}).status == 1);
  Write(".env.local", "");
  BOOST_TEST(Read(".env") == before);
  BOOST_TEST(Tool({"set", "PW", ""}).status == 0);

  // A file that is broken already can still be edited.
  Write(".env", "PW_FILE=password\nPW=a\n");
  const Outcome outcome = Tool({"set", "PW", "b"});
  BOOST_TEST((outcome.status == 0 && Contains(outcome.err, "The next load will fail")));
  BOOST_TEST(Tool({"set", "OTHER", "b"}).err == "");
}

BOOST_AUTO_TEST_CASE(AnEditSaysWhatItBreaks) {
  Write("schema", "# @type=port\nPORT=\n# @sensitive @optional\nPW=\n");
  Write(".env", "PORT=1\n");
  BOOST_TEST(Tool({"set", "PORT", "2", "--schema", "schema"}).err == "");
  BOOST_TEST(Contains(Tool({"set", "PORT", "x", "--schema", "schema"}).err, "will fail"));
  BOOST_TEST(Contains(Tool({"unset", "PORT", "--schema", "schema"}).err, "PORT is not set"));
  BOOST_TEST(Contains(Tool({"set", "PW_FILE", "./none", "--file-key", "PW"}).err, "will fail"));
  Write(".env", "HOST=a\nURL=${HOST:?}\n");
  const Outcome outcome = Tool({"unset", "HOST"});
  BOOST_TEST((outcome.status == 0 && Contains(outcome.err, "The next load will fail")));
}

BOOST_AUTO_TEST_CASE(AProfileOfAnyNameHasItsLayers) {
  Write(".env.local", "K=1\n");
  BOOST_TEST(Contains(Tool({"set", "--profile", "dist", "K", "2"}).err, ".env.local:1:1"));
}

BOOST_AUTO_TEST_CASE(SetIsSilentIfEveryHigherLineBuildsOnIt) {
  Write(".env.ci", "K=$K:b\n");
  Write(".env.local", "K=$K:c\n");
  Write(".env.secret", "K=$K:d\n");
  BOOST_TEST(Tool({"set", "K", "a"}).err == "");
  Write(".env.local", "K=c\n");
  BOOST_TEST(Contains(Tool({"set", "K", "a"}).err, ".env.local:1:1: warning"));
}

BOOST_AUTO_TEST_CASE(UnsetNamesWhatStillGivesAValue) {
  Write(".env", "\nTOP=1\n");
  Write("svc/.env", "TOP=2\nHIGH=2\nONLY=2\nVARIABLE=2\n");
  Write("svc/.env.local", "HIGH=3\n");
  variables["VARIABLE"] = "1";
  const auto unset = [&](const char* key) { return Tool({"unset", "-C", "svc", key}).err; };
  BOOST_TEST(Contains(unset("TOP"), ".env:2:1: notice: TOP still gets a value"));
  BOOST_TEST(Contains(unset("HIGH"), ".env.local:1:1: notice: HIGH still gets a value"));
  BOOST_TEST(Contains(unset("HIGH"), ".env.local:1:1"));
  BOOST_TEST(Contains(unset("VARIABLE"), "from the environment's VARIABLE"));
  BOOST_TEST(unset("ONLY") == "");
}

BOOST_AUTO_TEST_CASE(SyncNamesWhatItOverridesInAnyProfile) {
  Write(".env.production", "DB_HOST=db.internal\nOWN=1\n");
  Write("svc/.env.production", "OWN=2\n");
  Write("svc/.env.example", "DB_HOST=localhost\nOWN=0\n");
  const Outcome outcome = Tool({"sync", "-C", "svc"});
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(Contains(outcome.err, ".env.production:1:1: warning: DB_HOST was added, and overr"));
  BOOST_TEST(Lacks(outcome.err, "OWN"));
}

BOOST_AUTO_TEST_CASE(SyncOfOneFileNamesAParentAndALowerFileKey) {
  Write("password", "x");
  Write(".env", "HOST=top\nPW_FILE=password\n");
  Write("svc/.env", "");
  Write("svc/.env.example", "HOST=localhost\n# @sensitive\nPW=change-me\n");
  const std::string said = Tool({"sync", "-f", "svc/.env"}).err;
  BOOST_TEST(Contains(said, ".env:1:1: warning: HOST was added, and overrides"));
  BOOST_TEST(Contains(said, ".env:2:1: warning: PW was added, and overrides"));
}

BOOST_AUTO_TEST_CASE(AParentsExampleCountsToo) {
  Write(".env.example", "# @sensitive\nMERCHANT=\n");
  Write("svc/password", "x");
  Write("svc/.env", "MERCHANT_FILE=password\n");
  BOOST_TEST(Tool({"set", "-C", "svc", "MERCHANT", "x"}).status == 1);
  Write("svc/.env", "MERCHANT=abc$zebra42\n");
  Write("svc/.env.example", "A=1\n");
  const std::string said = Tool({"sync", "-C", "svc"}).err;
  BOOST_TEST((Contains(said, "undefined variable") && Lacks(said, "zebra42")), said);
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(AFileThatTheLoadRefusesIsNamed) {
  Write(".env", "A=1\n");
  Write(".env.secret", "A=2\n");
  std::filesystem::permissions(".env.secret", std::filesystem::perms(0644));
  for (const char* file : {".env", ".env.secret"}) {
    const std::string said = Tool({"set", "-f", file, "A", "3"}).err;
    BOOST_TEST((Contains(said, "is open to others") && Lacks(said, "overrides")), said);
  }
}
#endif

BOOST_AUTO_TEST_CASE(SyncAddsNoSecondNameOfAKeyThatHasAValue) {
  Write(".env.example", "PW_FILE=/run/pw\n# @sensitive\nPW=\n");
  Write(".env", "PW=real\n");
  const Outcome outcome = Tool({"sync"});
  BOOST_TEST(outcome.out + outcome.err == "Nothing to add\n");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
