#include <dotenv/check.hpp>
#include <dotenv/edit.hpp>
#include <dotenv/encryption.hpp>
#include <dotenv/typed.hpp>

#include "api/instance.hpp"
#include "support/diagnostics.hpp"
#include "support/program.hpp"
#include "support/sops_writer.hpp"
#include "watch/observation.hpp"

namespace dotenv::test {

struct RealSopsSandbox : ToolSandbox {
  RealSopsSandbox() {
    variables = {{"SOPS_AGE_KEY", std::string(kAgeIdentity)}, {"OUTER", "out"}};
    for (const std::string& line : RecordedCases("sops")) {
      const auto recorded = nlohmann::json::parse(line);
      cases[Text(recorded["name"])] = {Text(recorded["file"]), Text(recorded["values"]),
                                       Text(recorded["problems"])};
    }
    whole = cases.at("whole").text;
  }

  DotEnv Decrypted(std::string_view text, LoadOptions options = {}) const {
    Write(".env.production", text);
    options.profile = "production";
    options.decryptor = StandardDecryptor();
    return Load(options);
  }

  std::map<std::string, Row> cases;
  std::string whole;
};

struct NeedsHost {
  std::string host;
};

void Describe(Binder& binder, NeedsHost& config) { binder.Required("HOST", config.host); }

BOOST_FIXTURE_TEST_SUITE(real_sops, RealSopsSandbox)

using text::ReplaceAll;

BOOST_AUTO_TEST_CASE(EachFileGivesItsValues) {
  for (const auto& [name, row] : cases) {
    const DotEnv env = Decrypted(row.text, {.allow_command_subst = true});
    BOOST_TEST(Values(env) == row.values, name << " gives " << Values(env));
    BOOST_TEST(Problems(env) == row.problems, name << " gives " << Problems(env) << Log(env));
    BOOST_TEST(Lacks(AllDiagnostics(env.GetSnapshot()), "zebra"), name);
  }
  BOOST_TEST(Contains(Log(Decrypted(cases.at("lines/unparsed").text)), "so C keeps its comment"));
}

BOOST_AUTO_TEST_CASE(AWholeFileIsALayerOfSecrets) {
  Write(".env", "HOST=dev\nPORT=1");
  Write(".env.local", "PW=mine");
  for (const std::string& saved :
       {whole, ReplaceAll(whole, "\n", "\r"), "\xEF\xBB\xBF" + ReplaceAll(whole, "\n", "\r\n")}) {
    const DotEnv env = Decrypted(saved);
    BOOST_TEST(Values(env) == "HOST=db|PORT=1|URL=pg://db/out|PW=mine");
    const Explanation host = env.Explain("HOST");
    BOOST_TEST((host.secret && host.encrypted && host.origin.value().line == 2));
  }
  BOOST_TEST(Decrypted(whole, {.dialect = Dialect::kNodejs}).GetValue("URL") ==
             "pg://${HOST}/${OUTER}");
  BOOST_TEST(Parse(whole, {.decryptor = StandardDecryptor()}).GetValue("HOST") == "db");
}

BOOST_AUTO_TEST_CASE(NoCommandRunsInWhatItIncludesEither) {
  Write("more", "C=$(echo ran)");
  BOOST_TEST(
      Decrypted(cases.at("whole/command").text, {.allow_command_subst = true}).GetValue("C") ==
      "$(echo ran)");
}

BOOST_AUTO_TEST_CASE(AFaultOfAWholeFileIsOneErrorThatNamesSops) {
  const auto expect = [this](const std::string& text, std::string_view cause,
                             const LoadOptions& options = {}) {
    const DotEnv env = Decrypted(text, options);
    BOOST_TEST(Values(env) + Problems(env) == "security!@1:1", cause);
    BOOST_TEST((Contains(Log(env), cause) && Contains(Log(env), "SOPS")));
  };
  const std::string other = cases.at("whole/command").text;
  expect(other.substr(0, other.find("\"sops\"")) + whole.substr(whole.find("\"sops\"")),
         "is damaged");
  expect("{\"data\": \"\", " + whole.substr(whole.find("\"sops\"")), "MAC is wrong");
  expect("{\"data\": \"A=1\", " + whole.substr(whole.find("\"sops\"")), "not encrypted");
  expect(whole.substr(0, whole.size() / 2), "not JSON from line");
  expect(whole, "no_decrypt", {.no_decrypt = true});
  variables.clear();
  expect(whole, "no age identity was found");
  Write(".env.example", "HOST=");
  BOOST_TEST(
      Lacks(Tool({"check", "--profile", "production", "--schema", ".env.example"}).out, "not set"));
  const auto typed = dotenv::Load<NeedsHost>(
      ".", Isolated({.profile = "production", .decryptor = StandardDecryptor()}));
  BOOST_TEST(Problems(typed.error().errors) == "security!@1:1");
  BOOST_TEST(Contains(SetValue(".env.production", "A", "1").error().errors.at(0).message,
                      "break its MAC"));
}

BOOST_AUTO_TEST_CASE(ItsIdentityMayComeFromALaterLayer) {
  variables.erase("SOPS_AGE_KEY");
  Write("identity.txt", kAgeIdentity);
  std::filesystem::permissions("identity.txt", std::filesystem::perms(0600));
  for (const std::string& line : {"SOPS_AGE_KEY=" + std::string(kAgeIdentity),
                                  std::string("SOPS_AGE_KEY_FILE=${CUR_DIR}/identity.txt")}) {
    Write(".env.local", line);
    const DotEnv env = Decrypted(whole);
    BOOST_TEST(env.GetValue("HOST") + Problems(env) == "db");
    BOOST_TEST(Lacks(Values(env), kAgeIdentity));
  }
}

BOOST_AUTO_TEST_CASE(AReportTellsAWholeFileByItsCiphertext) {
  for (const Variables& keys : {variables, Variables{}}) {
    variables = keys;
    Write("f", cases.at("whole/mac-only-encrypted").text);
    const std::string report =
        Tool({"explain", "-f", "f", "--without-keys", "--format", "json"}).out;
    const std::vector<std::string> gate{"diff", "-f", "f", "--without-keys", "--from-report", "-"};
    BOOST_TEST(Tool(gate, report).status == 0);
    Write("f", cases.at("whole/twice").text);
    BOOST_TEST(Tool(gate, report).out.starts_with("~ "));
  }
}

BOOST_AUTO_TEST_CASE(WithoutKeysNothingCountsAsMissingBesideAWholeFile) {
  variables.clear();
  Write(".env.local", "DSN=${URL}");
  Write(".env.example", "URL=\nDSN=");
  const DotEnv env = Decrypted(whole, {.strict_undefined = true, .without_keys = true});
  BOOST_TEST(Problems(Check(env.GetSnapshot(), Schema::Load(".env.example").value())) ==
             "notice@1:1");
  BOOST_TEST(env.Explain("DSN").unknown);
  BOOST_TEST(Contains(Tool({"explain", "HOST", "--profile", "production", "--without-keys"}).err,
                      "may set or override any key"));
  for (const std::string& other : {whole, cases.at("whole/twice").text, std::string()}) {
    Write("other", other);
    BOOST_TEST(
        Tool({"diff", "-f", ".env.production", "--to-file", "other", "--without-keys"}).status ==
        (other == whole ? 0 : 1));
  }
  BOOST_TEST(Contains(Tool({"sync", "-f", ".env.production", "--without-keys"}).err,
                      "Cannot tell which keys"));
}

BOOST_AUTO_TEST_CASE(WithoutKeysAPlainValueIsStillChecked) {
  variables.clear();
  const DotEnv env = Decrypted(cases.at("rule/repeats").text, {.without_keys = true});
  BOOST_TEST(Values(env) + Problems(env) == "PORT=1");
  BOOST_TEST(env.Explain("DB_PASSWORD").unknown);
}

BOOST_AUTO_TEST_CASE(AWatcherSeesAChangeOfTheFileAndNoOther) {
  DotEnv env = Decrypted(whole);
  int watched = 0;
  for (const sources::Dependency& each : detail::Access::Of(env).dependencies.All()) {
    if (each.path != Path(".env.production")) continue;
    watch::Observation observation(each);
    BOOST_TEST(!observation.Refresh());
    Write(".env.production", cases.at("whole/empty").text);
    watched += observation.Refresh() ? 1 : 0;
  }
  BOOST_TEST(watched == 1);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
