#include <dotenv/diff.hpp>

#include "support/program.hpp"
#include "text/chars.hpp"

namespace dotenv::test {

struct GateSandbox : ToolSandbox {
  using Line = std::vector<std::string>;

  Outcome ToolAt(const std::string& directory, Line line, const Line& options,
                 std::string_view input = "") const {
    line.insert(line.end(), options.begin(), options.end());
    std::filesystem::current_path(Path(directory));
    Outcome outcome = Tool(line, input);
    std::filesystem::current_path(Path());
    return outcome;
  }
  void Approve(const std::string& directory = "", const Line& options = {}) {
    const Outcome outcome = ToolAt(directory, {"explain", "--format", "json"}, options);
    BOOST_REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    report = outcome.out;
  }
  Outcome Gate(const std::string& directory = "", const Line& options = {}) const {
    return ToolAt(directory, {"diff", "--from-report", "-"}, options, report);
  }

  // Runs `test` on two checkouts, with and without git, for each way to write a report's paths.
  template <typename Test>
  void ForEachKindOfReport(Test test) {
    for (const bool has_git : {false, true}) {
      for (const Line& style : {Line{}, Line{"--relative"}}) {
        for (const std::string top : {"a/", "deeper/b/"}) {
          if (has_git) Write(top + ".git", "gitdir: elsewhere");
          Write(top + ".env", "TOP_TOKEN=zebra");
          Write(top + "svc/.env", "A=1\nOWN_TOKEN=zebra\n#include \"../staging/db.env\"");
          for (const std::string stage : {"staging", "prod"}) {
            Write(text::Concat({top, stage, "/db.env"}), "DB_PASSWORD=zebra");
            Write(text::Concat({top, stage, "/mount/API_KEY"}), "zebra");
          }
        }
        Line options = style;
        options.insert(options.end(), {"--secrets-dir", "../staging/mount"});
        Approve("a/svc", options);
        BOOST_TEST_CONTEXT(report) { test(); }
      }
    }
  }
  // What is left is a report as earlier releases wrote it.
  void DropMarks() {
    auto json = nlohmann::json::parse(report);
    for (auto& key : json.at("keys")) key.erase("repository_path");
    report = json.dump();
  }

  std::string UrlInReport(const std::string& text, const Line& options = {}) {
    Write(".env", text);
    Approve("", options);
    BOOST_TEST(Lacks(report, "zebra"));
    return nlohmann::json::parse(report).at("keys").back().value("url", "");
  }

  std::string report;
};

BOOST_FIXTURE_TEST_SUITE(report_gate, GateSandbox)

BOOST_AUTO_TEST_CASE(AKeyThatTheReportLacksIsAdded) {
  Write(".env", "OLD=1\nA=1\nTOKEN=zebra");
  Approve();
  Write(".env", "NEW=1\nA=2\nTOKEN=zebra");
  BOOST_TEST(Gate().status == 1);
  BOOST_TEST(Gate().out == R"(- OLD = "1"  (.env:1)
~ A = "1" -> "2"  (.env:2 -> .env:2)
+ NEW = "1"  (.env:1)
Compared by origin alone: TOKEN
1 added, 1 removed, 1 changed
)");
  BOOST_TEST(Gate("", {"--to-report", "other"}).status == 2);
}

BOOST_AUTO_TEST_CASE(AnotherWorkingDirectoryOrCheckoutIsNoChange) {
  ForEachKindOfReport([this] {
    for (int pass = 0; pass < 2; ++pass, DropMarks()) {
      for (const std::string top : {"a", "deeper/b"}) {
        BOOST_TEST(Gate(top + "/svc", {"--secrets-dir", "../staging/mount"}).status == 0);
        BOOST_TEST(Gate(top, {"-C", "svc", "--secrets-dir", "staging/mount"}).status == 0);
        BOOST_TEST(Gate("", {"-C", top + "/svc", "--secrets-dir", top + "/staging/mount"}).status ==
                   0);
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(ASecretFromAnotherFileOfTheSameNameIsAChange) {
  ForEachKindOfReport([this] {
    for (int pass = 0; pass < 2; ++pass, DropMarks()) {
      for (const std::string top : {"a", "deeper/b"}) {
        Write(top + "/svc/.env", "A=1\n#include \"../prod/db.env\"");
        Write(top + "/.env", "TOP_TOKEN=zebra\nOWN_TOKEN=zebra");
        const std::string out = Gate(top, {"-C", "svc", "--secrets-dir", "prod/mount"}).out;
        for (const char* change : {"~ DB_PASSWORD", "~ API_KEY", "~ OWN_TOKEN", " 3 changed"})
          BOOST_TEST(Contains(out, change));
      }
    }
  });
}

BOOST_AUTO_TEST_CASE(SoIsAnotherNamedFileOrKeyDirectoryOrService) {
  for (const std::string stage : {"staging", "prod"}) {
    Write(stage + "/.env", "DB_PASSWORD=zebra");
    Write(stage + "/keys/API_KEY", "zebra");
  }
  Approve("", {"-f", "staging/.env"});
  BOOST_TEST(Gate("staging", {"-f", ".env"}).status == 0);
  BOOST_TEST(Contains(Gate("", {"-f", "prod/.env"}).out, "~ DB_PASSWORD"));
  Approve("", {"--keys-dir", "staging/keys"});
  BOOST_TEST(Contains(Gate("", {"--keys-dir", "prod/keys"}).out, "~ API_KEY"));
  Write(".git", "gitdir: elsewhere");
  Approve("staging", {"--relative"});
  BOOST_TEST(Contains(Gate("prod").out, "~ DB_PASSWORD"));
}

BOOST_AUTO_TEST_CASE(AllOfAUrlButItsCredentialsIsCompared) {
  for (const std::string password : {"zebra", "${DB_PASSWORD}", "$[urlencode(DB_PASSWORD)]"}) {
    const std::string file =
        text::Concat({"DB_PASSWORD=zebra\nURL=pg://app:", password, "@db:1/shop"});
    const auto gate_with = [&](std::string_view from, std::string_view to) {
      Write(".env", text::ReplaceAll(file, from, to));
      return Gate();
    };
    BOOST_TEST(UrlInReport(file) == "pg://app:********@db:1/shop");
    BOOST_TEST(gate_with("zebra", "rotated").status == 0);
    BOOST_TEST(
        Contains(gate_with("@db", "@new").out,
                 R"(~ URL = "pg://app:********@db:1/shop" -> "pg://app:********@new:1/shop")"));
    for (const char* part : {"pg", "app", "1", "shop"})
      BOOST_TEST(Contains(gate_with(part, "other").out, "~ URL"), part);
    BOOST_TEST(Contains(gate_with(":" + password, "").out, "~ URL = ******** -> ********"));
  }
}

BOOST_AUTO_TEST_CASE(AReportHasNoSecretPartOfAUrl) {
  const std::pair<const char*, const char*> cases[] = {
      {"URL='pg://u:ze@zebra@h/d'", "pg://u:********@h/d"},
      {"URL='pg://u:ze/zebra==@h/d'", "pg://u:********@h/d"},
      {"URL='pg://u:zebra@h/d?user=me@zebra'", "pg://u:********@h/d?********"},
      {"URL=mq://a:zebra@h,mq://b:zebra@i", "mq://a:********@h,mq://b:********@i"},
      {"URL='u:zebra@tcp(h:1)/d'", "u:********@tcp(h:1)/d"},
      {"URL='pg://u:ze@zebra/zebra@h/d'", ""},
      {"URL=redis://h:1,password=a@zebra", ""},
      {"URL=redis://h:1,pw=a@zebra", ""},
      {"URL=jdbc:teradata://h/USER=u,PASSWORD=a@zebra", ""},
      {"URL='jdbc:mysql://(host=h,password=a@zebra)/d'", ""},
      {"URL='jdbc:db2://h:1/d:password=a@zebra;'", ""},
      {"URL=redis://h:1,password=@zebra", ""},
      {"URL='pg://u:zebra#zebra@h/d?token=zebra#zebra'", "pg://u:********@h/d?********"},
      {"URL='jdbc:sqlserver://h:1;password=zebra'", "jdbc:sqlserver://h:1;********"},
      {"URL=https://zebra@h/", "https://********@h/"},
      {"URL=https://zebra:@h/", "https://********@h/"},
      {"URL=https://zebra:x-oauth-basic@h/", "https://********@h/"},
      {"H=h\nURL=pg://u:${DB_PASSWORD:-zebra}@${H}", "pg://u:********@h"},
      {"URL='pg://h:1/d?password=a@zebra'", ""},
      {"URL='pg://u:p@h/d?a@zebra'", ""},
      {"URL=pg://u:p@zebra #rest@h", ""},
      {"URL=https://u:p@hooks.slack.com/zebra", ""},
      {"URL='pg://u:p@h zebra'", ""},
      {"SECRET_URL=pg://u:p@zebra", ""},
      {"TOKEN=zebra\nURL=pg://u:p@h/${TOKEN}", ""},
      {"TOKEN=zebra\nURL=pg://u:p@h/$[urlencode(TOKEN)]", ""},
      {"TOKEN=zebra\nURL=pg://h/d?password=${TOKEN}", "pg://h/d?********"},
      {"TOKEN=a@zebra\nURL=pg://h/d?password=${TOKEN}", ""},
      {"TOKEN=a@zebra\nURL=pg://h/d?${TOKEN}", ""},
      {"TOKEN=zebra\nURL=pg://${TOKEN}:p@h", ""},
      {"TOKEN=zebra\nURL=pg://u:p@h/${NO:-${TOKEN}}", ""},
      {"TOKEN=pg://u:p@zebra\nURL=${TOKEN}", ""},
      {"TOKEN=p@zebra\nURL=pg://u:${TOKEN}", ""}};
  for (const auto& [text, url] : cases)
    BOOST_TEST(UrlInReport(text, {"--expand-defaults"}) == url, text);

  Write("example", "# @sensitive\nURL=");
  BOOST_TEST(UrlInReport("URL=pg://u:p@zebra", {"--schema", "example"}) == "");
  Write("mount/URL", "pg://u:p@zebra");
  BOOST_TEST(UrlInReport("", {"--secrets-dir", "mount"}) == "");
  Write(".env.secret", "URL=pg://u:p@zebra");
  BOOST_TEST(UrlInReport("") == "");
}

BOOST_AUTO_TEST_CASE(AUrlThatHasBecomeSecretAsAWholeIsNotShown) {
  BOOST_TEST(UrlInReport("URL=pg://u:p@old") == "pg://u:********@old");
  Write(".env.secret", "URL=pg://u:p@zebra");
  BOOST_TEST(Gate().out.starts_with("~ URL = ******** -> ********"));
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(ASymlinkThatIsPointedElsewhereIsAChange) {
  Write(".git", "gitdir: elsewhere");
  Write("staging/db.env", "DB_PASSWORD=zebra");
  Write("prod/db.env", "DB_PASSWORD=zebra");
  Write(".env", "#include \"current/db.env\"");
  std::filesystem::create_directory_symlink("staging", "current");
  Approve();
  BOOST_TEST(Gate().status == 0);
  std::filesystem::remove("current");
  std::filesystem::create_directory_symlink("prod", "current");
  BOOST_TEST(Contains(Gate().out, "~ DB_PASSWORD"));
}
#endif

BOOST_AUTO_TEST_CASE(SecretsAloneAreNoChangeFromAnotherWorkingDirectory) {
  Write("app/.env", "");
  Write("mount/API_TOKEN", "zebra");
  Write("other/API_TOKEN", "zebra");
  Approve("app", {"--relative", "--secrets-dir", "../mount"});
  BOOST_TEST(Gate("", {"-C", "app", "--secrets-dir", "mount"}).status == 0);
  BOOST_TEST(Gate("", {"-C", "app", "--secrets-dir", "other"}).status == 1);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
