#include "support/program.hpp"
#include "text/chars.hpp"

namespace dotenv::test {

struct GithubStep : ToolSandbox {
  GithubStep() { variables = {{"GITHUB_ENV", Path("handed")}}; }

  /// The file as a runner reads it.
  Variables Handed() const {
    std::vector<std::string> lines;
    text::ForEachPiece(Read("handed"), '\n',
                       [&](std::string_view line) { lines.emplace_back(line); });
    Variables handed;
    for (std::size_t i = 0; i + 1 < lines.size(); ++i) {
      const std::size_t equals = lines[i].find('=');
      const std::size_t block = lines[i].find("<<");
      std::string& value = handed[lines[i].substr(0, std::min(equals, block))];
      if (equals < block) {
        value = lines[i].substr(equals + 1);
        continue;
      }
      const std::string end = lines[i].substr(block + 2);
      std::vector<std::string> body;
      while (lines.at(++i) != end) body.push_back(lines[i]);
      value = text::Join(body, "\n");
    }
    return handed;
  }
};

BOOST_FIXTURE_TEST_SUITE(github_env, GithubStep)

BOOST_AUTO_TEST_CASE(ItMasksEachLineOfEachSecretAndAppends) {
  Write(".env", "PORT=80\nAPI_TOKEN='50%0A'\nURL=pg://u:pw@h\nEMPTY_SECRET=");
  Write(".env.secret", "PEM=\"one\\r\\n\\n  two\\r::error::x\"");
  Write("handed", "EARLIER=1");
  variables["CI_TOKEN"] = "not-ours";
  const Outcome outcome = Tool({"github-env"});
  BOOST_TEST((outcome.status == 0 && Lacks(outcome.err, "warning")), outcome.err);
  BOOST_TEST(outcome.out ==
             "::add-mask::50%250A\n::add-mask::pg://u:pw@h\n::add-mask::pw\n::add-mask::one\n"
             "::add-mask::two\n::add-mask::::error::x\n");
  BOOST_TEST((Handed() == Variables{{"EARLIER", "1"},
                                    {"PORT", "80"},
                                    {"API_TOKEN", "50%0A"},
                                    {"URL", "pg://u:pw@h"},
                                    {"EMPTY_SECRET", ""},
                                    {"PEM", "one\r\n\n  two\r::error::x"}}));
}

BOOST_AUTO_TEST_CASE(PunctuationAndSettingsGetNoMaskButAPasswordAloneDoes) {
  Write(".env",
        "SSO_DEBUG_TOKENS=false\nPASSWORDMINCHAR=8\nDB_PASSWORD=12345678\n"
        "ACCOUNT='{\n  \"token\": \"zebra42\"\n}'");
  const Outcome outcome = Tool({"github-env"});
  BOOST_TEST(outcome.out ==
             "::add-mask::12345678\n::add-mask::\"token\": \"zebra42\"\n::add-mask::zebra42\n");
  BOOST_TEST(outcome.err == "");
  const Outcome unmasked = Tool({"github-env", "--set", "API_TOKEN=?!?!"});
  BOOST_TEST(Contains(unmasked.err, "notice: API_TOKEN has a secret that is only punctuation"));
  BOOST_TEST(Lacks(unmasked.out + unmasked.err, "?!"));
}

BOOST_AUTO_TEST_CASE(AShortOrCommonSecretGetsANoticeWhoseAdviceWorks) {
  Write(".env", "A_PASSWORD=postgres\nB_PASSWORD=postgres\nC_PASSWORD=${OUTER_PIN}");
  variables["OUTER_PIN"] = "zq7";
  const Outcome outcome = Tool({"github-env", "--fail-on-warning"});
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(outcome.out == "::add-mask::postgres\n::add-mask::zq7\n");
  for (const char* part :
       {".env:1:1: notice: A_PASSWORD has a short or common secret", ".env:2:1: notice: B_PASSWORD",
        ".env:3:1: notice: C_PASSWORD", "@public"})
    BOOST_TEST(Contains(outcome.err, part));
  BOOST_TEST((Lacks(outcome.err, "postgres") && Lacks(outcome.err, "zq7")));

  Write(".env", "A_PASSWORD=postgres");
  Write("example", "# @public\nA_PASSWORD=");
  const Outcome advised = Tool({"github-env", "--schema", "example"});
  BOOST_TEST((advised.status == 0 && advised.out.empty() && advised.err.empty()), advised.err);
}

BOOST_AUTO_TEST_CASE(NoValueEndsItsBlockOrDefinesAnotherKey) {
  std::string value = "a<<b";
  for (int round = 0; round < 4; ++round) {
    Write("keys/V", value + "\n");
    Write("handed", "");
    BOOST_TEST(Tool({"github-env", "--keys-dir", "keys"}).status == 0);
    BOOST_TEST((Handed() == Variables{{"V", value}}));
    // Each round holds all that the last one wrote, its ending word too.
    value = text::Concat({Read("handed"), "\nEVIL=1\n"});
  }
}

BOOST_AUTO_TEST_CASE(AfterARefusalNothingIsPrintedOrWritten) {
  Write(".env", "API_TOKEN=zebra42");
  Write("example", "NEEDED=");
  Write("keys/BYTES", "\xFF");
  Write("handed", "");
  for (const char* option :
       {"--set=A<<B=1", "--set=A\nB=1", "--keys-dir=keys", "--schema=example"}) {
    const Outcome outcome = Tool({"github-env", option});
    BOOST_TEST((outcome.status == 1 && outcome.out.empty() && Read("handed").empty()), option);
  }
  variables["GITHUB_ENV"] = Path("gone/handed");
  const Outcome unwritable = Tool({"github-env"});
  BOOST_TEST((unwritable.status == 1 && unwritable.out.empty()));
  variables.clear();
  const Outcome elsewhere = Tool({"github-env"});
  BOOST_TEST((elsewhere.status == 2 && elsewhere.out.empty()));
}

BOOST_AUTO_TEST_CASE(ASpentFileKeyIsEmptiedAndTheRunnersOwnKeysGetAWarning) {
  Write(".env", "NODE_OPTIONS=--trace-warnings\nGITHUB_CLIENT_ID=1");
  Write("pw", "zebra42");
  variables["PW_FILE"] = Path("pw");
  const Outcome outcome = Tool({"github-env", "--file-key", "PW"});
  BOOST_TEST(Contains(outcome.err, ".env:1:1: warning: NODE_OPTIONS belongs to the runner"));
  BOOST_TEST(Lacks(outcome.err, "GITHUB_CLIENT_ID"));
  BOOST_TEST(Read("handed").ends_with("PW=zebra42\nPW_FILE=\n"));
  BOOST_TEST(Tool({"github-env", "--fail-on-warning"}).status == 1);
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(WhereCaseIsIgnoredItSetsTheEnvironmentsSpellingsToo) {
  Write(".env", "db_host=file\nK=direct");
  variables.insert({{"DB_HOST", "env"}, {"k_file", "unused"}});
  BOOST_TEST(Tool({"github-env", "--case-insensitive", "--file-key", "K"}).status == 0);
  BOOST_TEST(
      (Handed() ==
       Variables{{"db_host", "file"}, {"DB_HOST", "file"}, {"K", "direct"}, {"k_file", ""}}));
}
#endif

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
