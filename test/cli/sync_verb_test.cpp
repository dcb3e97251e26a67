#include "support/program.hpp"

namespace dotenv::test {

struct SyncSandbox : ToolSandbox {
  Outcome Sync(std::vector<std::string> arguments = {}) const {
    arguments.insert(arguments.begin(), {"sync", "--parent-depth", "0"});
    return Tool(arguments);
  }
};

BOOST_FIXTURE_TEST_SUITE(sync_verb, SyncSandbox)

BOOST_AUTO_TEST_CASE(ItAddsWhatIsMissingWithItsCommentsAndNothingElse) {
  Write(".env.example",
        "# Heading\n\nPORT=80\n\n# Where it is\n# @type=url\nexport URL=\"pg://${HOST}\" # note\n"
        "HOST=\nPEM='a\nb'\n# OPTION=1\n\nTOKEN=changeme # @sensitive\nNOTE= # @optional");
  Write(".env", "PORT = 9 # mine\nOWN=1");
  const Outcome outcome = Sync();
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(outcome.out ==
             "Added to .env: URL, HOST, PEM, TOKEN, NOTE\nStill in need of a value: HOST, TOKEN\n");
  const std::string synced =
      "PORT = 9 # mine\nOWN=1\n\n# Where it is\n# @type=url\nexport URL=\"pg://${HOST}\" # note\n"
      "HOST=\nPEM='a\nb'\n\nTOKEN=changeme # @sensitive\nNOTE= # @optional\n";
  BOOST_TEST(Read(".env") == synced);
  BOOST_TEST(Sync().out == "Nothing to add\nStill in need of a value: HOST, TOKEN\n");
  BOOST_TEST(Read(".env") == synced);
}

BOOST_AUTO_TEST_CASE(AKeyThatAnyLayerHasIsNotMissing) {
  Write(".env.example", "A=1\nB=1\nC=1\nD= # @sensitive\nE=1");
  Write(".env.local", "A=local\nD_FILE=keys/B");
  Write("keys/B", "mounted");
  variables = {{"C", "outer"}};
  BOOST_TEST(Sync({"--keys-dir", "keys"}).out == "Added to .env: E\nLeft to the environment: C\n");
  BOOST_TEST(Read(".env") == "E=1\n");
}

BOOST_AUTO_TEST_CASE(ItCreatesTheFileThatTheOptionsName) {
  Write("svc/.env.example", "\nA=1\nB=2");
  Write("svc/.env", "A=0");
  BOOST_TEST(Sync({"-C", "svc", "--profile", "ci"}).status == 0);
  BOOST_TEST(Read("svc/.env.ci") == "B=2\n");
  BOOST_TEST(Contains(Sync({"-f", "svc/.env.local"}).err, "A was added, and overrides"));
  BOOST_TEST(Read("svc/.env.local") == "A=1\nB=2\n");
  BOOST_TEST(Contains(Sync().err, ".env.example"));
  BOOST_TEST(!std::filesystem::exists(".env"));
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(ANewFileForASecretIsPrivate) {
  using std::filesystem::perms;
  for (const char* example : {"A= # @sensitive", "DB_PASSWORD="}) {
    Write(".env.example", example);
    std::filesystem::remove(".env");
    BOOST_TEST(Sync().status == 0);
    BOOST_TEST((std::filesystem::status(".env").permissions() ==
                (perms::owner_read | perms::owner_write)));
  }
}
#endif

BOOST_AUTO_TEST_CASE(TheFileKeepsItsLineEndingsAndEncoding) {
  using namespace std::string_literals;
  Write(".env.example", "\xEF\xBB\xBF# b\r\nB=2\r\n");
  const std::pair<std::string, std::string> rows[] = {
      {"A=1\r\n", "A=1\r\n# b\r\nB=2\r\n"},
      {"A=1", "A=1\n# b\nB=2\n"},
      {"\xFF\xFE"s + "A\0=\0"s, "\xFF\xFE"s + "A\0=\0\n\0#\0 \0b\0\n\0B\0=\0002\0\n\0"s}};
  for (const auto& [before, after] : rows) {
    Write(".env", before);
    BOOST_TEST(Sync().status == 0);
    BOOST_TEST(Read(".env") == after);
  }
}

BOOST_AUTO_TEST_CASE(ABrokenConfigurationIsLeftAsItIs) {
  Write(".env.example", "A=1\nB=2");
  Write(".env", "");
  for (const char* broken : {"X='open\nA=5", "#include \"gone\"", "?"}) {
    Write(".env.local", broken);
    BOOST_TEST(Sync().status == 1, broken);
    BOOST_TEST(Read(".env") == "");
  }
  Write(".env.local", "URL=${A:?}");
  BOOST_TEST(Sync({"--strict-undefined"}).out == "Added to .env: A, B\n");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
