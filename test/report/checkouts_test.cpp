#include "support/program.hpp"

namespace dotenv::test {

struct CheckoutSandbox : ToolSandbox {
  void MakeCheckout(const std::string& top) const {
    Write(top + "/.git", "gitdir: elsewhere");
    Write(top + "/.env", "BASE=1\nOUTER=file");
    Write(top + "/common/part", "PART=${BASE}");
    Write(top + "/svc/.env", "#include \"../common/part\"\n#include \"gone\"\nBAD=$[1/0]");
  }

  Outcome ToolIn(const std::string& directory, const std::vector<std::string>& arguments) const {
    std::filesystem::current_path(Path(directory));
    Outcome outcome = Tool(arguments);
    std::filesystem::current_path(Path());
    return outcome;
  }
};

BOOST_FIXTURE_TEST_SUITE(checkouts, CheckoutSandbox)

BOOST_AUTO_TEST_CASE(ABriefRelativeTraceIsShort) {
  MakeCheckout("a");
  variables = {{"OUTER", "x"}};
  const std::string trace = ToolIn("a/svc", {"trace", "--brief", "--relative"}).out;
  BOOST_TEST(trace.starts_with("loaded: ../.env\nloaded: .env\nloaded: ../common/part\n"), trace);
  BOOST_TEST(Contains(trace, "ignored env: OUTER (overridden by ../.env:2)\n"));
  BOOST_TEST(Contains(trace, "BAD (.env:3)\n"));
  BOOST_TEST(Lacks(trace, Path()));
  BOOST_TEST(Contains(ToolIn("a/svc", {"trace"}).out, "missing: " + Path("a/svc/.env.local")));
  BOOST_TEST(Contains(ToolIn("a/svc", {"trace", "--relative"}).out, "missing: ../../.env.local\n"));
}

BOOST_AUTO_TEST_CASE(TwoCheckoutsGiveTheSameBytes) {
  MakeCheckout("a");
  MakeCheckout("deeper/my app, (copy)");
  variables = {{"OUTER", "x"}};
  const std::vector<std::vector<std::string>> commands = {
      {"trace", "--brief"}, {"check"}, {"explain"}, {"explain", "PART"}, {"explain", "BAD"}};
  for (const auto& command : commands) {
    for (const char* format : {"text", "json"}) {
      std::vector<std::string> line = command;
      line.insert(line.end(), {"--relative", "--format", format});
      const std::string first = ToolIn("a/svc", line).out;
      BOOST_TEST(Contains(first, ".env"));
      BOOST_TEST(first == ToolIn("deeper/my app, (copy)/svc", line).out);
    }
  }
}

BOOST_AUTO_TEST_CASE(APathOutsideTheProjectStaysWhole) {
  MakeCheckout("a");
  Write("mounted/app.env", "A=1");
  const std::string outside = Path("mounted/app.env");
  BOOST_TEST(ToolIn("a/svc", {"trace", "--brief", "--relative", "-f", outside}).out ==
             "loaded: " + outside + "\n");
}

BOOST_AUTO_TEST_CASE(AnnotationsAndSarifStartAtTheRepository) {
  MakeCheckout("a");
  const std::vector<std::string> github{"check", "--format", "github"};
  BOOST_TEST(Contains(ToolIn("a/svc", github).out, "::error file=svc/.env,line=3,"));
  BOOST_TEST(
      Contains(ToolIn("a/svc", {"check", "--format", "sarif"}).out, "\"uri\": \"svc/.env\""));
  BOOST_TEST(Contains(Tool({"check", "--format", "github", "-C", "a/svc"}).out, "file=svc/.env,"));
  BOOST_TEST(Contains(ToolIn("a/svc", {"check"}).out, "\n.env:3:"));

  Write("a/svc/.git", "gitdir: a submodule");
  BOOST_TEST(Contains(ToolIn("a/svc", github).out, "file=.env,line=3,"));
  variables = {{"GITHUB_WORKSPACE", Path()}};
  BOOST_TEST(Contains(ToolIn("a/svc", github).out, "file=svc/.env,line=3,"));
  std::filesystem::remove("a/.git");
  std::filesystem::remove("a/svc/.git");
  BOOST_TEST(Contains(ToolIn("a/svc", github).out, "file=a/svc/.env,line=3,"));
}

BOOST_AUTO_TEST_CASE(SarifHasWhatCodeScanningAsksFor) {
  const auto run_for = [&](const std::string& text, const char* most_errors) {
    Write(".env", text);
    return Tool({"check", "--format", "sarif", "--strict-undefined", "--limit", most_errors})
        .Json()
        .at("runs")
        .at(0);
  };
  variables = {{"OUTER", "x"}};
  const auto run = run_for("URL=${HOST}\nTWICE=1\nTWICE=2\nOUTER=y", "max_errors=9");
  BOOST_TEST(!run.contains("invocations"));
  const auto& results = run.at("results");
  BOOST_REQUIRE(results.size() == 3);
  BOOST_TEST(Contains(Text(results.at(0).at("message").at("text")), "${{HOST:-fallback}}"));
  for (const auto& result : results) {
    const auto& rule =
        run.at("tool").at("driver").at("rules").at(result.at("ruleIndex").get<std::size_t>());
    BOOST_TEST(rule.at("id") == result.at("ruleId"));
    for (const char* part : {"shortDescription", "fullDescription", "help"})
      BOOST_TEST(!Text(rule.at(part).at("text")).empty());
    BOOST_TEST(
        Text(
            result.at("locations").at(0).at("physicalLocation").at("artifactLocation").at("uri")) ==
        ".env");
  }
  BOOST_TEST(results.at(1).at("locations").at(0).at("physicalLocation").at("region").dump() ==
             R"({"endColumn":6,"endLine":3,"startColumn":1,"startLine":3})");

  const auto moved =
      run_for("\n\nURL=${HOST}/other\nTWICE=3\nTWICE=4", "max_errors=9").at("results");
  for (const std::size_t i : {0U, 1U})
    BOOST_TEST(moved.at(i).at("partialFingerprints") == results.at(i).at("partialFingerprints"));
  BOOST_TEST(moved.at(0).at("partialFingerprints") != moved.at(1).at("partialFingerprints"));

  BOOST_TEST(Contains(run_for("?\n?\n?", "max_errors=1").at("invocations").dump(),
                      "Results were omitted: 2 more problems"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
