#include <algorithm>
#include <dotenv/report.hpp>

#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(report, Sandbox)

std::string Rendered(const std::vector<Error>& errors, ReportFormat format) {
  return RenderDiagnostics(errors, {.format = format, .relative_to = "."});
}

BOOST_AUTO_TEST_CASE(TextHasTheMaskedLineACaretAndAHint) {
  Write(".env", "\n  export DB_PASSWORD=k9$tiger\nA=a very long value $[1/0]\nno key here");
  const std::string text = Rendered(Load().GetErrors(), ReportFormat::kText);
  BOOST_TEST(Contains(
      text,
      ".env:2:24: warning: Part of DB_PASSWORD reads as an undefined variable and was dropped\n"
      "  2 |   export DB_PASSWORD=********\n"
      "    |                        ^\n"
      "  hint: put the value in single quotes"));
  BOOST_TEST(Contains(text, "  3 | A=********\n    |          ^\n"));
  BOOST_TEST(Contains(text, "  4 | ********\n    | ^\n"));
  BOOST_TEST(text.ends_with("\n2 errors, 1 warning\n"));
  BOOST_TEST(Lacks(text, "\x1B"));
}

BOOST_AUTO_TEST_CASE(AnExcerptHidesOtherValuesOnItsLine) {
  BOOST_TEST(Lacks(Log(Parse("A=zebra42 B=$(x)", {.dialect = Dialect::kPosix})), "zebra42"));
}

BOOST_AUTO_TEST_CASE(TraceAsJson) {
  Write(".env", "\n\nURL=${HOST}");
  const auto json = nlohmann::json::parse(
      RenderTrace(Load({.strict_undefined = true}).GetSnapshot(), {.format = ReportFormat::kJson}));
  BOOST_TEST((json.at("version") == 1 && json.at("ok") == false));
  BOOST_TEST(Text(json.at("trace").at(1).at("kind")) == "loaded");
  BOOST_TEST(Text(json.at("trace").at(1).at("path")) == Path(".env"));
  const auto& error = json.at("errors").at(0);
  BOOST_TEST(
      (error.at("kind") == "strict" && error.at("fatal") == true && error.at("key") == "URL"));
  BOOST_TEST(
      (error.at("line") == 3 && error.at("column") == 5 && Text(error.at("file")) == Path(".env")));
  BOOST_TEST(Contains(Text(error.at("hint")), "HOST"));
}

BOOST_AUTO_TEST_CASE(Sarif) {
  const std::vector<Error> errors{{Path("my dir/.env"), 3, 5, ErrorKind::kCycle, "Bad", "fix it"},
                                  {.kind = ErrorKind::kWarning, .message = "Odd", .fatal = false}};
  const auto json = nlohmann::json::parse(Rendered(errors, ReportFormat::kSarif));
  BOOST_TEST(Text(json.at("version")) == "2.1.0");
  const auto& run = json.at("runs").at(0);
  BOOST_TEST(Text(run.at("tool").at("driver").at("name")) == "dotenvctl");
  BOOST_TEST(Text(run.at("tool").at("driver").at("rules").at(0).at("id")) == "cycle");
  const auto& result = run.at("results").at(0);
  BOOST_TEST((result.at("ruleId") == "cycle" && result.at("level") == "error"));
  BOOST_TEST(Text(result.at("message").at("text")) == "Bad\nhint: fix it");
  const auto& place = result.at("locations").at(0).at("physicalLocation");
  BOOST_TEST(Text(place.at("artifactLocation").at("uri")) == "my%20dir/.env");
  BOOST_TEST(
      (place.at("region").at("startLine") == 3 && place.at("region").at("startColumn") == 5));
  BOOST_TEST(Text(run.at("results").at(1).at("level")) == "warning");
  BOOST_TEST(Contains(RenderDiagnostics(errors, {.format = ReportFormat::kSarif}), "\"file:///"));
}

BOOST_AUTO_TEST_CASE(GithubAnnotations) {
  Write(".env", "");
  BOOST_TEST(
      RenderDiagnostics({{Path("top/a,b/.env"), 3, 5, ErrorKind::kParse, "50% bad", "fix it"},
                         {.file = Path(".env"), .message = "x", .fatal = false}},
                        {.format = ReportFormat::kGithub, .relative_to = "top"}) ==
      "::error file=a%2Cb/.env,line=3,col=5::50%25 bad%0Ahint: fix it\n::warning "
      "file=../.env::x\n1 error, 1 warning\n");
}

BOOST_AUTO_TEST_CASE(HostileTextStaysText) {
  const std::string hostile = "::error::x\n::error::\x1B[2J\"\xFF\r##[error]";
  const std::vector<Error> errors{
      {hostile, 1, 1, ErrorKind::kParse, hostile, hostile, true, hostile, hostile}};
  for (const ReportFormat format :
       {ReportFormat::kText, ReportFormat::kJson, ReportFormat::kSarif, ReportFormat::kGithub}) {
    const std::string text = Rendered(errors, format);
    for (const char* raw : {"\n::", "\x1B", "\xFF", "\r", "##["}) BOOST_TEST(Lacks(text, raw));
    BOOST_TEST(text.starts_with("::") == (format == ReportFormat::kGithub));
    if (text.starts_with('{')) BOOST_TEST(nlohmann::json::accept(text));
  }

  variables["X"] = hostile;
  DotEnv env;
  BOOST_TEST(env.LoadString("A=$X", Isolated({}), "a\nloaded: forged").has_value());
  BOOST_TEST(Lacks(Log(env), "\nloaded"));
  BOOST_TEST(
      Lacks(RenderExplanation(env.Explain("A")) + RenderKeyTable(env.GetSnapshot()), "\n::"));
  BOOST_TEST(
      nlohmann::json::accept(RenderExplanation(env.Explain("A"), {.format = ReportFormat::kJson})));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
