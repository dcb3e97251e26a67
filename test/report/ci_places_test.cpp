#include <dotenv/report.hpp>
#include <set>

#include "support/program.hpp"

namespace dotenv::test {

struct CiSandbox : ToolSandbox {
  CiSandbox() {
    Write("repo/.git", "gitdir: elsewhere");
    Write("repo/svc/.env.example", "# @type=int\nPORT=");
  }

  Outcome CheckAs(const std::string& format, std::vector<std::string> line = {},
                  std::string_view input = "") const {
    line.insert(line.begin(), {"check", "--format", format});
    std::filesystem::current_path(Path("repo/svc"));
    Outcome outcome = Tool(line, input);
    std::filesystem::current_path(Path());
    return outcome;
  }

  void ExpectPlace(const std::vector<std::string>& line, const std::string& file,
                   std::string_view source, std::string_view input = "") const {
    const auto gitlab = CheckAs("gitlab", line, input).Json().at(0);
    BOOST_TEST(Text(gitlab.at("location").at("path")) == file);
    BOOST_TEST(gitlab.at("location").at("lines").dump() == R"({"begin":1})");
    BOOST_TEST(Contains(Text(gitlab.at("description")), source));

    const auto sarif = CheckAs("sarif", line, input).Json().at("runs").at(0).at("results").at(0);
    const auto& place = sarif.at("locations").at(0).at("physicalLocation");
    BOOST_TEST(Text(place.at("artifactLocation").at("uri")) == file);
    BOOST_TEST(Contains(Text(sarif.at("message").at("text")), source));

    const std::string github = CheckAs("github", line, input).out;
    BOOST_TEST(Lacks(github, " file="));
    BOOST_TEST(Contains(github, source));
  }
};

BOOST_FIXTURE_TEST_SUITE(ci_places, CiSandbox)

BOOST_AUTO_TEST_CASE(GitlabGetsWhatCodeQualityAsksFor) {
  Write("repo/svc/.env", "A=1");
  const Outcome clean = CheckAs("gitlab");
  BOOST_TEST((clean.status == 0 && clean.out == "[]\n"));

  Write("repo/svc/.env", "A=$NO\n?\n?");
  const Outcome faulty = CheckAs("gitlab");
  BOOST_TEST(faulty.status == 1);
  std::set<std::string> fingerprints;
  std::multiset<std::string> found;
  for (const auto& result : faulty.Json()) {
    BOOST_TEST(!Text(result.at("description")).empty());
    BOOST_TEST(Text(result.at("location").at("path")) == "svc/.env");
    fingerprints.insert(Text(result.at("fingerprint")));
    found.insert(result.at("location").at("lines").at("begin").dump() + " " +
                 Text(result.at("severity")) + " " + Text(result.at("check_name")));
  }
  BOOST_TEST(fingerprints.size() == 3U);
  BOOST_TEST((found == std::multiset<std::string>{"1 minor dotenv/warning", "2 major dotenv/parse",
                                                  "3 major dotenv/parse"}));

  Write("repo/svc/.env", "\n\nA=x$NO\n?\n?");
  for (const auto& result : CheckAs("gitlab").Json())
    BOOST_TEST(fingerprints.erase(Text(result.at("fingerprint"))) == 1U);
  BOOST_TEST(fingerprints.empty());
  BOOST_TEST(Contains(CheckAs("gitlab", {"--limit", "max_errors=1"}).out, "Results were omitted"));
}

BOOST_AUTO_TEST_CASE(GitlabsPathsStayInItsProject) {
  Write("repo/svc/.env", "A=1");
  Write("outer.env", "\n?");
  const auto outer = CheckAs("gitlab", {"-f", ".env", "-f", Path("outer.env")}).Json().at(0);
  BOOST_TEST(Text(outer.at("location").at("path")) == "svc/.env");
  BOOST_TEST(Contains(Text(outer.at("description")), "(from line 2 of " + Path("outer.env") + ")"));

  Write("repo/svc/.env", "?");
  std::filesystem::remove("repo/.git");
  variables = {{"CI_PROJECT_DIR", Path("repo")}};
  BOOST_TEST(Text(CheckAs("gitlab").Json().at(0).at("location").at("path")) == "svc/.env");
}

BOOST_AUTO_TEST_CASE(NoResultNamesAFileThatDoesNotExist) {
  ExpectPlace({"-f", "-"}, "svc/.env.example", "(from line 2 of standard input)", "A=1\n?");
  ExpectPlace({"-f", "gone"}, "svc/.env.example", "gone");
  Write("repo/svc/.env", "PORT=1");
  ExpectPlace({"--schema", ".env.example", "--set", "PORT=x"}, "svc/.env.example",
              "(from an override, such as --set)");
  ExpectPlace({"--schema", "gone"}, "svc/.env", "gone");
  ExpectPlace({"--keys-dir", "gone"}, "svc/.env", "gone");
  ExpectPlace({"-C", ".."}, ".", "looked for");
  BOOST_TEST(RenderDiagnostics({{.file = "<environment>", .message = "Bad"}},
                               {.format = ReportFormat::kGithub, .summary = false}) ==
             "::error::Bad (from the process environment)\n");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
