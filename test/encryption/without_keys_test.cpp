#include "support/encrypt_sandbox.hpp"

namespace dotenv::test {

struct ForkSandbox : EncryptSandbox {
  ForkSandbox() {
    Write(".env.example", "# @type=int\nPORT=\n# @type=url\nURL=\n# @type=int\nPOOL_PLAIN=\n");
    Write(".env", "PORT=80\nURL=http://h:${PORT}\nPOOL_PLAIN=1\n");
    BOOST_REQUIRE(Tool({"encrypt", "PORT"}).status == 0);
    key = TakeKey();
  }

  Outcome WithoutKeys(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(), {"--without-keys", "--schema", ".env.example"});
    return Tool(arguments);
  }

  std::string key;
};

BOOST_FIXTURE_TEST_SUITE(without_keys, ForkSandbox)

BOOST_AUTO_TEST_CASE(AValueIsPresentAndAllElseIsStillChecked) {
  BOOST_TEST(Tool({"check"}).status == 1);
  BOOST_TEST(WithoutKeys({"check", "--fail-on-notice"}).status == 0);
  const std::string file = Read(".env");
  for (const auto& [from, to, cause] :
       std::vector<Row>{{"POOL_PLAIN=1", "POOL_PLAIN=x", "POOL_PLAIN"},
                        {"\nURL=", "\n#", "URL"},
                        {"${PORT}", "${PORT:-0}${TYPO}", "Undefined variable"},
                        {"encrypted:B", "encrypted:!", "damaged"}}) {
    Write(".env", text::ReplaceAll(file, from, to));
    const Outcome checked = WithoutKeys({"check", "--strict-undefined"});
    BOOST_TEST((checked.status == 1 && Contains(checked.out, cause)), to);
  }
}

BOOST_AUTO_TEST_CASE(AKeyThatIsAtHandIsUsed) {
  BOOST_TEST(Tool({"set", "PORT", "eighty"}).status == 0);
  BOOST_TEST(WithoutKeys({"check"}).status == 0);
  variables = {{"DOTENV_PRIVATE_KEY", key}};
  BOOST_TEST(WithoutKeys({"check"}).status == 1);
}

BOOST_AUTO_TEST_CASE(ReportsSayThatItIsUnknown) {
  const Outcome explained = WithoutKeys({"explain", "URL", "--reveal", "--format", "json"});
  BOOST_TEST(explained.status == 0);
  BOOST_TEST((explained.Json()["unknown"] == true && explained.Json()["status"] == "stored"));
  BOOST_TEST(Contains(WithoutKeys({"explain"}).out, "(unknown)"));
  const Outcome traced = WithoutKeys({"trace"});
  BOOST_TEST((traced.status == 0 && Contains(traced.out, "unknown without a key: PORT") &&
              Lacks(traced.out, "fatal")));
}

BOOST_AUTO_TEST_CASE(NothingGivesItAsAValue) {
  for (const char* verb : {"print", "github-env"})
    BOOST_TEST(Tool({verb, "--without-keys"}).status == 2);
  Write(".env.local", "TOKEN_FILE=${PORT}\nOLD=${PORT}");
  const DotEnv env =
      Load({.file_keys = {"TOKEN"}, .aliases = {{"NEW", {"OLD"}}}, .without_keys = true});
  BOOST_TEST(Problems(env) == "");
  for (const char* name : {"PORT", "URL", "TOKEN", "NEW"}) {
    BOOST_TEST((!env.TryGetValue(name) && env.Explain(name).unknown), name);
    BOOST_TEST(Contains(env.GetOr(name, "default").error().message, "is unknown"));
  }
  BOOST_TEST(Problems(Load({.profile_key = "PORT", .without_keys = true})) == "notice@4:1");
}

BOOST_AUTO_TEST_CASE(DiffComparesItsCiphertext) {
  Write("base", Read(".env"));
  const std::vector<std::string> diff{"diff", "-f", "base", "--to-file", ".env"};
  BOOST_TEST(WithoutKeys(diff).out ==
             "Unknown without a key, and compared as written: PORT, URL\nNo difference\n");
  BOOST_TEST(Tool({"set", "PORT", "81"}).status == 0);
  BOOST_TEST(WithoutKeys(diff).out.starts_with("~ PORT = "));

  variables = {{"DOTENV_PRIVATE_KEY", key}};
  Write("report.json", Tool({"explain", "--format", "json"}).out);
  variables.clear();
  BOOST_TEST(WithoutKeys({"diff", "--to-report", "report.json"}).status == 0);
}

BOOST_AUTO_TEST_CASE(AReportTellsItByItsCiphertext) {
  Write(".env", Read(".env") + "DB=pg://app:${PORT}@db/shop\n");
  const std::string file = Read(".env");
  for (const Variables& keys : {Variables{{"DOTENV_PRIVATE_KEY", key}}, Variables{}}) {
    Write(".env", file);
    variables = keys;
    const std::string report = WithoutKeys({"explain", "--format", "json"}).out;
    variables.clear();
    const auto gate = [&] {
      return Tool({"diff", "--without-keys", "--from-report", "-"}, report);
    };
    BOOST_TEST(gate().out == "Compared by origin alone: URL, DB\nNo difference\n");
    Write(".env", text::ReplaceAll(file, "@db", "@other"));
    BOOST_TEST(gate().out.starts_with("~ DB = "));
    BOOST_TEST(Tool({"set", "PORT", "81"}).status == 0);
    BOOST_TEST(gate().out.starts_with("~ PORT = "));
  }
}

BOOST_AUTO_TEST_CASE(SyncAddsOnlyWhatIsMissing) {
  Write(".env.example", Read(".env.example") + "NEW=1\n");
  const Outcome synced = WithoutKeys({"sync"});
  BOOST_TEST(synced.out + synced.err == "Added to .env: NEW\n");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
