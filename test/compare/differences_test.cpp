#include <dotenv/diff.hpp>

#include "support/program.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"

namespace dotenv::test {

struct DiffSandbox : ToolSandbox {
  std::string Between(std::string_view from, std::string_view to) const {
    const ConfigDiff diff = Diff(Parse(from).GetSnapshot(), Parse(to).GetSnapshot());
    return RenderDiff(diff) + RenderDiff(diff, {ReportFormat::kJson});
  }
  void Save(std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"explain", "--format", "json"});
    Write("saved.json", Tool(options).out);
  }
  Outcome ToSaved() const { return Tool({"diff", "--to-report", "saved.json"}); }
};

BOOST_FIXTURE_TEST_SUITE(differences, DiffSandbox)

BOOST_AUTO_TEST_CASE(BetweenProfilesWithBothOrigins) {
  Write(".env", "HOST=a\nURL=pg://${HOST}\nSAME=1\nDB_PASSWORD=zebra1\nAPI_TOKEN=zebra3");
  Write(".env.dev", "DEBUG=1");
  Write(".env.prod", "SAME=1\nHOST=b\nDB_PASSWORD=zebra2\nPOOL=");
  std::vector<std::string> line{"diff", "--profile", "dev", "--to-profile", "prod"};
  const Outcome text = Tool(line);
  BOOST_TEST(text.status == 1);
  BOOST_TEST(text.out == R"(~ HOST = "a" -> "b"  (.env:1 -> .env.prod:2)
~ URL = "pg://a" -> "pg://b"  (.env:2 -> .env:2)
~ DB_PASSWORD = ******** -> ********  (.env:4 -> .env.prod:3)
- DEBUG = "1"  (.env.dev:1)
+ POOL = ""  (.env.prod:4)
1 added, 1 removed, 3 changed
)");
  line.insert(line.end(), {"--format", "json", "--relative"});
  const auto changes = Tool(line).Json().at("changes");
  BOOST_TEST(changes.at(3).dump() ==
             R"({"change":"removed","from":{"file":".env.dev","line":1,"value":"1"},)"
             R"("key":"DEBUG","secret":false,"to":null})");
  BOOST_TEST(Lacks(changes.dump(), "zebra"));
  BOOST_TEST(Contains(Tool({"diff", "--profile", "dev", "--to-profile", ""}).out, "- DEBUG"));
  BOOST_TEST(Contains(Tool({"diff", "--to-profile", "prdo"}).err, "prdo"));
}

BOOST_AUTO_TEST_CASE(BetweenFilesAndDirectories) {
  Write("a/.env", "A=1\nB=2");
  Write("b/.env", "# other order\nB='2'\nexport A=1");
  const Outcome same = Tool({"diff", "-C", "a", "--to-dir", "b"});
  BOOST_TEST((same.status == 0 && same.out == "No difference\n"));
  BOOST_TEST(Contains(Tool({"diff", "-f", "a/.env", "--to-file", "-"}, "A=1").out, "- B"));
  for (const char* option : {"--to-file", "--to-dir", "--to-report"}) {
    const Outcome missing = Tool({"diff", "-C", "a", option, "gone"});
    BOOST_TEST((missing.status == 1 && missing.out.empty()), option);
  }
  const std::vector<std::vector<std::string>> wrong = {
      {"diff"},
      {"diff", "--to-dir", "a", "--to-file", "b"},
      {"diff", "--to-dir", ""},
      {"diff", "-f", "a/.env", "--to-profile", "x"},
      {"diff", "-f", "-", "--to-report", "-"},
      {"diff", "--root", "a", "--to-dir", "b"}};
  for (const auto& line : wrong) BOOST_TEST(Tool(line).status == 2);
}

BOOST_AUTO_TEST_CASE(WhatIsSecretOnOneSideIsSoOnTheOther) {
  BOOST_TEST(Lacks(Between("URL=zebra", "URL=pg://u:pw@h"), "zebra"));
  BOOST_TEST(Lacks(Between("A=pg://u:pw@h", "A=zebra\nB=x${A}"), "zebra"));
  BOOST_TEST(Lacks(Between("A=zebra\nB=x${A}", "A=pg://u:pw@h"), "zebra"));
  const ConfigDiff listed = Diff(Parse("A=zebra\nB=$A").GetSnapshot(),
                                 Parse("A=x", {.secret_keys = {"A"}}).GetSnapshot());
  BOOST_TEST(listed.changes.size() == 2U);
  BOOST_TEST(Lacks(RenderDiff(listed), "zebra"));
}

BOOST_AUTO_TEST_CASE(AgainstAReportASecretCountsByItsOrigin) {
  Write(".env", "A=1\nDB_PASSWORD=zebra1\nAPI_TOKEN=zebra2");
  Save();
  Write(".env", "\nA=1\nDB_PASSWORD=rotated\nAPI_TOKEN=zebra2");
  BOOST_TEST(ToSaved().status == 0);
  BOOST_TEST(ToSaved().out == "Compared by origin alone: DB_PASSWORD, API_TOKEN\nNo difference\n");
  Write(".env.secret", "DB_PASSWORD=zebra1\nAPI_TOKEN=\nA=2");
  BOOST_TEST(ToSaved().out == R"(~ A = ******** -> ********  (.env.secret:3 -> .env:1)
~ DB_PASSWORD = ******** -> ********  (.env.secret:1 -> .env:2)
~ API_TOKEN = "" -> ********  (.env.secret:2 -> .env:3)
Compared by origin alone: DB_PASSWORD
0 added, 0 removed, 3 changed
)");
  Save({"--reveal"});
  Write(".env.secret", "DB_PASSWORD=zebra9\nAPI_TOKEN=\nA=2");
  BOOST_TEST(Contains(ToSaved().out, "0 removed, 1 changed"));
  BOOST_TEST(Lacks(ToSaved().out, "zebra"));
}

BOOST_AUTO_TEST_CASE(AReportMayComeFromAnotherCheckoutOrAnEditor) {
  Write("old/.env", "A=\xC3\xA9\nTOKEN=zebra");
  Write("new/.env", "A=\xC3\xA9\nTOKEN=zebra");
  Save({"-C", "old"});
  const std::string saved = Read("saved.json");
  const std::vector<std::string> line{"diff", "-C", "new", "--to-report", "-"};
  for (const std::string& form : {saved, "\xEF\xBB\xBF" + text::ReplaceAll(saved, "\n", "\r\n"),
                                  *text::Encode("\xEF\xBB\xBF" + saved, Encoding::kUtf16Le)}) {
    BOOST_TEST(Tool(line, form).status == 0);
  }
  // A parent's file of the same name is another origin.
  Save({"-C", "new", "--relative"});
  Write("new/.env", "A=\xC3\xA9");
  Write(".env", "TOKEN=zebra");
  BOOST_TEST(Contains(Tool(line, Read("saved.json")).out, "~ TOKEN"));
}

BOOST_AUTO_TEST_CASE(WhatIsNoReportIsRefused) {
  Write(".env", "A=1");
  for (const std::string& text :
       {std::string(), std::string("TOKEN=zebra"), std::string(R"({"version": 2, "keys": []})"),
        std::string(R"({"version": 1, "keys": [{"key": "A"}]})"), std::string("[1]"),
        Tool({"explain", "A", "--format", "json"}).out, Tool({"print", "--format", "json"}).out}) {
    const Outcome outcome = Tool({"diff", "--to-report", "-"}, text);
    BOOST_TEST((outcome.status == 1 && outcome.out.empty()), text);
    BOOST_TEST(Contains(outcome.err, "This is no saved report"));
    BOOST_TEST(Lacks(outcome.err, "zebra"));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
