#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(check_all, ToolSandbox)

using Lines = std::vector<std::string>;

// Each finding as its file and its key.
Lines FoundByAll(const ToolSandbox& sandbox, Lines arguments = {}) {
  arguments.insert(arguments.begin(), {"check", "--all", "--format", "json", "--relative"});
  const auto report = sandbox.Tool(arguments).Json();
  Lines found;
  for (const auto& each : report["errors"]) {
    found.push_back(std::filesystem::path(each["file"].get<std::string>()).generic_string() + " " +
                    each["key"].get<std::string>());
  }
  return found;
}

BOOST_AUTO_TEST_CASE(EveryProfileOfEveryDirectoryIsLoaded) {
  Write(".env", "A=1\n");
  Write("a/.env", "B=1\n");
  Write("deep/b/.env.ci.local", "C=1\n");
  BOOST_TEST(Tool({"check", "--all", "--fail-on-notice"}).status == 0);
  Write("a/.env.production", "B=${NONE:?}\n");
  Write("deep/b/.env.ci.local", "C=${NONE:?}\n");
  for (const char* copy : {"a/.env.bak", "a/.env.production.gpg", "a/.env.tpl"}) Write(copy, "'");
  BOOST_TEST(Tool({"check", "-C", "a"}).status == 0);
  BOOST_TEST(FoundByAll(*this) == (Lines{"a/.env.production B", "deep/b/.env.ci.local C"}));
  BOOST_TEST(FoundByAll(*this, {"-C", "a"}) == Lines{"a/.env.production B"});
  const Outcome outcome = Tool({"check", "--all"});
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(Contains(outcome.out, "found with -C a --profile production\n"));
  Write(".env.test", "A=${NONE:?}\n");
  BOOST_TEST(Contains(Tool({"check", "--all", "-C", "a/.."}).out, "-C a/.. --profile test"));
}

BOOST_AUTO_TEST_CASE(AParentsProfileCountsBelowIt) {
  Write(".env.production", "PORT=http\n");
  Write("a/.env", "");
  Write("a/.env.example", "# @type=port @optional\nPORT=\n");
  BOOST_TEST(FoundByAll(*this, {"-C", "a"}) == Lines{".env.production PORT"});
  BOOST_TEST(FoundByAll(*this, {"-C", "a", "--parent-depth", "0"}).empty());
}

BOOST_AUTO_TEST_CASE(ADirectoryWithProfilesAloneNeedsOne) {
  Write(".env.example", "HOST=\n");
  Write(".env.ci", "HOST=a\n");
  BOOST_TEST(FoundByAll(*this).empty());
  Write(".env", "");
  BOOST_TEST(FoundByAll(*this) == Lines{".env.example HOST"});
  BOOST_TEST(FoundByAll(*this, {"--profile", "ci"}).empty());
}

BOOST_AUTO_TEST_CASE(AnExampleCountsWithThoseAboveIt) {
  Write(".env.example", "REGION=\n# @type=port @optional\nPORT=\n# @sensitive @optional\nPW=\n");
  Write(".env", "REGION=eu\n");
  Write("a/.env.example", "PORT=\nPW=\n");
  Write("a/password", "zebra42");
  Write("a/.env", "PORT=80\nPW_FILE=password\n");
  Write("b/.env.example", "QUEUE=\n");
  Write("b/.env", "QUEUE=q\n");
  BOOST_TEST(FoundByAll(*this).empty());
  Write("a/.env.local", "PORT=http\nQUEUE=q\n");
  Write("b/.env", "");
  BOOST_TEST(FoundByAll(*this) ==
             (Lines{"a/.env.local PORT", "a/.env.local QUEUE", "b/.env.example QUEUE"}));
  Write(".env", "");
  BOOST_TEST(FoundByAll(*this, {"-C", "b"}) ==
             (Lines{"b/.env.example QUEUE", ".env.example REGION"}));
}

BOOST_AUTO_TEST_CASE(ASharedFaultIsReportedOnce) {
  Write(".env", "A=${NONE:?}\n");
  Write(".env.example", "# @optinal\nA=\nB=\n");
  for (const std::string directory : {"a", "b", "c", "d"}) {
    Write(directory + "/.env", "");
    Write(directory + "/.env.ci", "");
  }
  BOOST_TEST(FoundByAll(*this) == (Lines{".env.example A", ".env A", ".env.example B"}));
  BOOST_TEST(
      Contains(Tool({"check", "--all"}).out, "found with -C ., -C a, -C b and 2 more loads"));
  BOOST_TEST(Tool({"check", "--all", "--format", "gitlab"}).Json().size() == 3U);
}

BOOST_AUTO_TEST_CASE(TheTopMayHoldJustTheSharedSchemaOrOneServicesKeys) {
  Write(".env.example", "REGION=\n");
  for (const std::string service : {"a", "b"}) {
    Write(service + "/.env", "REGION=eu\n");
    Write(service + "/.env.example", "# @optional\nPORT_" + service + "=\n");
  }
  BOOST_TEST(FoundByAll(*this).empty());
  Write(".env", "REGION=eu\nPORT_a=1\nPORT_b=2\nPORT_c=3\n");
  BOOST_TEST(FoundByAll(*this) == Lines{".env PORT_c"});
}

BOOST_AUTO_TEST_CASE(WhatOneExampleMarksIsSecretInEveryLoad) {
  Write(".env", "MERCHANT=abc$zebra42\n");
  Write("a/.env.example", "# @sensitive\nMERCHANT=\n");
  BOOST_TEST(FoundByAll(*this) == Lines{".env MERCHANT"});
  BOOST_TEST(Lacks(Tool({"check", "--all"}).out, "zebra42"));
}

BOOST_AUTO_TEST_CASE(ABrokenExampleHidesNoOtherFault) {
  Write("a/.env.example", "A='\n");
  Write("a/.env", "B=${NONE:?}\n");
  BOOST_TEST(FoundByAll(*this) == (Lines{"a/.env.example A", "a/.env B"}));
}

BOOST_AUTO_TEST_CASE(ANestedRepositoryIsPassedOver) {
  Write(".env", "A=1\n");
  Write("vendor/x/.git", "gitdir: elsewhere");
  Write("vendor/x/app/.env", "'");
  Write("venv/.env/pyvenv.cfg", "");
  BOOST_TEST(FoundByAll(*this).empty());
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(AFileThatSeveralLinkToIsOneFile) {
  Write("shared", "A=${NONE:?}\n");
  for (const std::string service : {"a", "b"}) {
    std::filesystem::create_directory(service);
    std::filesystem::create_symlink("../shared", service + "/.env");
  }
  BOOST_TEST(FoundByAll(*this) == Lines{"a/.env A"});
}

BOOST_AUTO_TEST_CASE(WhatGitIgnoresIsPassedOver) {
  Write(".gitignore", "node_modules/\n.env.local\n.env.scratch\n");
  for (const char* file : {"node_modules/x/.env", ".env.scratch", "nested/.env", "gone/.env"})
    Write(file, "'");
  Write("a b/.env", "A=1\n");
  Write("a b/.env.local", "A=${NONE:?}\n");
  BOOST_REQUIRE(Execute({"/bin/sh", "-c",
                         "git init -q && git init -q nested && git add gone && rm gone/.env"})
                    .status == 0);
  BOOST_TEST(FoundByAll(*this) == Lines{"a b/.env.local A"});
  BOOST_TEST(FoundByAll(*this, {"-C", "a b"}) == Lines{"a b/.env.local A"});
}
#endif

BOOST_AUTO_TEST_CASE(ItSaysWhenThereIsNothingToCheck) {
  BOOST_TEST(Contains(Tool({"check", "--all", "--parent-depth", "0"}).out, "no file to check"));
  BOOST_TEST(Tool({"check", "--all", "-C", "gone"}).status == 1);
  BOOST_TEST(Tool({"check", "--all", "-f", ".env"}).status == 2);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
