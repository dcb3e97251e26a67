#include <dotenv/redact.hpp>
#include <random>
#include <set>

#include "support/program.hpp"
#include "support/shapes.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(redaction, ToolSandbox)

Redactor RedactorOf(const std::vector<std::string>& values) {
  std::vector<SecretValue> secrets(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) secrets[i].value = values[i];
  return Redactor(secrets);
}

// With # for each mask. Every size of piece must give the same.
std::string Redacted(const std::vector<std::string>& secrets, std::string_view text) {
  Redactor redactor = RedactorOf(secrets);
  std::string whole;
  redactor.Feed(text, whole);
  redactor.Finish(whole);
  for (const std::size_t size : {1U, 2U, 3U, 7U, 255U}) {
    std::string out;
    for (std::size_t pos = 0; pos < text.size(); pos += size)
      redactor.Feed(text.substr(pos, size), out);
    redactor.Finish(out);
    BOOST_TEST(out == whole);
  }
  return text::ReplaceAll(whole, kMask, "#");
}

BOOST_AUTO_TEST_CASE(SecretsThatTouchOrOverlapLeaveNothing) {
  BOOST_TEST(Redacted({"zebra"}, "a zebra, zebzebrazebra zebr") == "a #, zeb## zebr");
  BOOST_TEST(Redacted({"abcd", "abcdefgh", "ghij"}, "abcdef abcdefghij") == "#ef #");
  BOOST_TEST(Redacted({"aaaa"}, "aaaaaaa") == "#");
  BOOST_TEST(Redacted({"abc", "    ", ""}, "abc     YWJj") == "abc     YWJj");
  BOOST_TEST(Redacted({}, std::string_view("\0\xFF", 2)) == std::string_view("\0\xFF", 2));
}

BOOST_AUTO_TEST_CASE(ItAgreesWithAPlainSearch) {
  std::mt19937 random(1);
  const auto some_text = [&](std::size_t size) {
    std::string made;
    while (made.size() < size) made += "ab"[random() % 2];
    return made;
  };
  for (int round = 0; round < 200; ++round) {
    const std::vector<std::string> secrets{some_text(4 + random() % 4), some_text(6), some_text(9)};
    const std::string input = some_text(60);
    std::string expected;
    for (std::size_t pos = 0, masked = 0; pos < input.size(); ++pos) {
      const bool is_free = pos >= masked;
      for (const std::string& secret : secrets) {
        if (text::HasAt(input, pos, secret)) masked = std::max(masked, pos + secret.size());
      }
      if (is_free) expected += pos < masked ? '#' : input[pos];
    }
    BOOST_TEST(Redacted(secrets, input) == expected);
  }
}

BOOST_AUTO_TEST_CASE(AValueOfSeveralLinesIsMaskedLineByLine) {
  BOOST_TEST(Redacted({"first one\r\n  second\n"}, "1: first one\n2: second\r\n") ==
             "1: #\n2: #\r\n");
  BOOST_TEST(Redacted({"{\n zebra\n}"}, "{\n zebra\n} {}") == "# {}");
  BOOST_TEST(Redacted({"one1\ntwo2"}, R"("one1\ntwo2" one1%0Atwo2 b25lMQp0d28y)") == R"("#" # #)");
}

BOOST_AUTO_TEST_CASE(EncodedFormsAreMasked) {
  // As Python's urllib, json and base64 give them.
  const std::string secret = "p@ss w/\"\xC3\xA9\xF0\x9F\x98\x80<~>?";
  for (const char* form :
       {"p%40ss%20w/%22%C3%A9%F0%9F%98%80%3C~%3E%3F",
        "p%40ss%20w%2F%22%C3%A9%F0%9F%98%80%3C~%3E%3F",
        "p%40ss+w%2F%22%C3%A9%F0%9F%98%80%3C~%3E%3F", "p@ss w/\\\"\\u00e9\\ud83d\\ude00<~>?",
        "p@ss w/\\\"é😀<~>?", "cEBzcyB3LyLDqfCfmIA8fj4/",
        "cEBzcyB3LyLDqfCfmIA8fj4/Cg==", "cEBzcyB3LyLDqfCfmIA8fj4_"}) {
    BOOST_TEST(Redacted({secret}, text::Concat({"[", form, "]"})) == "[#]", form);
  }
  // "u:zebra42", "us:zebra42!" and "use:zebra42!!"
  BOOST_TEST(Redacted({"zebra42"}, "dTp6ZWJyYTQy dXM6emVicmE0MiE= dXNlOnplYnJhNDIhIQ==") ==
             "dTp# dXM6#iE= dXNlOn#hIQ==");
  const std::string wrapped = Repeat("eHl6", 19) + "\n" + Repeat("eHl6", 11) + "Cg==\n";
  BOOST_TEST(Redacted({Repeat("xyz", 30)}, wrapped) == "#\n#\n");
}

BOOST_AUTO_TEST_CASE(QuotedFormsAreMasked) {
  for (const char* form :
       {R"(a'\'''\''b "<$&+é)", R"(a'"''"'b "<$&+é)", R"(a'"'"''"'"'b "<$&+é)", R"(a''b \"<\$&+é)",
        R"(a\'\'b\ \"\<\$\&+é)", R"(a\'\'b "<$&+\303\251)", R"(a''b "&lt;$&amp;+é)",
        "a&#x27;&#x27;b &quot;&lt;$&amp;+é", "a&#39;&#39;b &#34;&lt;$&amp;+é",
        "a&#39;&#39;b &#34;&lt;$&amp;&#43;é", R"(a\'\'b "<$&+é)"}) {
    BOOST_TEST(Redacted({"a''b \"<$&+é"}, text::Concat({"[", form, "]"})) == "[#]", form);
  }
  BOOST_TEST(Redacted({"ze#bra;"}, R"([ze\#bra\;])") == "[#]");
}

BOOST_AUTO_TEST_CASE(OnlyWhatCouldStartASecretIsHeldBack) {
  Redactor redactor = RedactorOf({"zebra42", "\n line one\nx"});
  const std::pair<const char*, const char*> steps[] = {
      {"Name: ", "Name: "}, {"\n", "\n"},           {"a zeb", "a "}, {"r", ""},
      {"u!", "zebru!"},     {"zebra42", "********"}};
  for (const auto& [bytes, expected] : steps) {
    std::string out;
    redactor.Feed(bytes, out);
    BOOST_TEST(out == expected);
  }
}

BOOST_AUTO_TEST_CASE(ALongSecretIsOneMask) {
  for (const std::size_t size : {255U, 256U, 257U, 508U, 509U, 5000U}) {
    std::string secret;
    for (int i = 0; secret.size() < size; ++i) secret += std::to_string(i);
    secret.resize(size);
    BOOST_TEST(Redacted({secret}, text::Concat({"<", secret, ">"})) == "<#>");
  }
}

BOOST_AUTO_TEST_CASE(WhichValuesCountAsSecrets) {
  variables = {{"CI_TOKEN", "outer-token"}, {"USED_SECRET", "outer-used"}, {"TERM", "xterm"}};
  Write(".env.secret", "A=overridden\nA=filed\nEMPTY=");
  Write(".env",
        "HOST=db\nDB_PASSWORD=default\nDB_PASSWORD=real\nB=<${USED_SECRET}>\n"
        "URL=pg://u:p%40s@s@${HOST}/a@b\nGIT=https://tok3n@h");
  std::vector<std::string> found;
  for (const SecretValue& each : SecretValues(Load().GetSnapshot()))
    found.push_back(text::Concat({each.key, each.is_stored ? "=" : "~", each.value}));
  BOOST_TEST(text::Join(found, " ") ==
             "DB_PASSWORD=real B=<outer-used> USED_SECRET=outer-used URL=pg://u:p%40s@s@db/a@b "
             "URL=p%40s@s URL=p@s@s GIT=https://tok3n@h GIT=tok3n A=filed A~overridden "
             "CI_TOKEN~outer-token");
}

BOOST_AUTO_TEST_CASE(AnOverriddenSecretIsMaskedUnlessItIsACommonWord) {
  Write(".env",
        "API_TOKEN=zebra1\nDB=pg://u:zebra2@h\nPW=postgres\nURL=pg://"
        "u:postgres@h\nHOST=lower\nSALT=zebra3");
  Write(".env.local", "API_TOKEN=higher\nDB=sqlite\nPW=higher\nURL=sqlite\nHOST=upper");
  variables = {{"SALT", "outer"}};
  Redactor redactor(SecretValues(Load({.do_not_override_existing = true}).GetSnapshot()));
  std::string out;
  redactor.Feed("zebra1 zebra2 zebra3 postgres lower\n", out);
  BOOST_TEST(text::ReplaceAll(out, kMask, "#") == "# # # postgres lower\n");
}

BOOST_AUTO_TEST_CASE(AWordThatASecretFileOverridesIsNoSecret) {
  Write(".env", "HOST=db.internal\nMERCHANT=zebra42\nAPI_TOKEN=zebra");
  Write(".env.secret", "HOST=higher\nMERCHANT=higher\nAPI_TOKEN=higher");
  Redactor redactor(SecretValues(Load().GetSnapshot()));
  std::string out;
  redactor.Feed("db.internal zebra42 zebra\n", out);
  BOOST_TEST(text::ReplaceAll(out, kMask, "#") == "db.internal # #\n");
}

// What counts as secret besides the key's value, in sorted order.
std::string PartsOf(const Sandbox& sandbox, const std::string& key, std::string_view value) {
  sandbox.Write(key + "/" + key, value);
  DotEnv env;
  BOOST_REQUIRE(env.LoadString("", sandbox.Isolated({.key_directories = {{key}}})));
  std::set<std::string> parts;
  for (const SecretValue& each : SecretValues(env.GetSnapshot())) parts.insert(each.value);
  BOOST_TEST(parts.erase(std::string(value)) == 1U, value);
  return text::Join(parts, "|");
}

BOOST_AUTO_TEST_CASE(ThePasswordAloneCountsAndNothingElseOfItsValue) {
  const std::pair<const char*, const char*> rows[] = {
      {"Server=db;Uid=app;Pwd=zebra;", "zebra"},
      {"Server=db; pwd = ze bra,a=b&c ;User Id=app", "ze bra,a=b&c"},
      {"Password=ze bra;User Id=app", "ze bra"},
      {"Source=a.mdb;Jet OLEDB:Database Password=ze bra;User Id=app", "ze bra"},
      {"A=1;Password='ze;b''ra';B=2", "ze;b''ra|ze;b'ra"},
      {R"(A=1;Password="zebra\";B=2)", R"(zebra\)"},
      {"Driver={SQL};PWD={ze;b}}ra};B=2", "ze;b}ra|ze;b}}ra"},
      {"user=app password={noop}zebra", "{noop}zebra"},
      {"AccountName=shop;AccountKey=emVicmE+/w==;Suffix=net", "emVicmE+/w=="},
      {"host=db password=ze;bra dbname=shop", "ze;bra"},
      {R"(password='ze\'b ra' host=db)", R"(ze'b ra|ze\'b ra)"},
      {"cache:6379,password=zebra,ssl=true", "zebra"},
      {"https://h/?password=ze%40b+ra&user=app#top", "ze%40b+ra|ze@b ra|ze@b+ra"},
      {"token=ze%40bra&user=app", "ze%40bra|ze@bra"},
      {"https://h/a?sv=1&sig=zebra", "zebra"},
      {"mongodb://app:zebra@h/?authSource=admin&authMechanism=SCRAM-SHA-1", "zebra"},
      {"redis://:zebra1@a,redis://:zebra2@b", "zebra1|zebra2"},
      {"app:ze b:r@a@tcp(db:3306)/shop", "ze b:r@a"},
      {"app:zebra@/shop", "zebra"},
      {"jdbc:oracle:thin:scott/zebra@db", "zebra"},
      {"-Ddb.password=zebra1 -jar a.jar --token zebra2 -v", "zebra1|zebra2"},
      {"Bearer ze/bra==", "ze/bra=="},
      {"Authorization: Basic YTp6ZWJyYQ==", "Basic YTp6ZWJyYQ==|YTp6ZWJyYQ=="},
      {"-H 'Authorization: token zebra' https://h", "token zebra|zebra"},
      {"Authorization=Bearer zebra,Team=shop", "Bearer zebra|zebra"},
      {"a,ghp_zebra12345,b", "ghp_zebra12345"},
      {R"({"user":"app","db":{"password":"ze\"br\u0061"},"token_type":"Bearer"})", "ze\"bra"},
      {R"({"tokens":["zebra1","zebra2"],"pin":123456,"auth":true,"secret":null})",
       "123456|zebra1|zebra2"},
      {R"({"credentials":{"user":"app","pwd":"zebra1"},"secrets": {"db":"zebra2"}})",
       "zebra1|zebra2"},
      {R"({"inner":"{\"password\":\"zebra1\"}","url":"pg:\/\/u:zebra2@h"})", "zebra1|zebra2"},
      {R"(--data "{\"password\":\"zebra\",\"user\":\"app\"}")", "zebra"},
      {"{'user':'app','password':'zebra'}", "zebra"},
      {"{user: app, password: zebra}", "zebra"},
      {"user: app\r\npassword: ze bra\r\nport: 1", "ze bra"},
      {"Driver={SQL};Pwd=ze}!bra;B=2", "ze}!bra"},
      {R"(x {"password":"ze\";bra"})", R"(ze";bra|ze\";bra)"},
      {R"({"secret": {"name":"db","namespace":"default","value":"zebra"}})", "zebra"},
      {"https://zebra:x-oauth-basic@h/", "zebra"},
      {"https://zebrazebrazebra42:@h/", "zebrazebrazebra42"},
      {"jdbc:mysql://(host=db,password=zebra)/shop", "zebra"},
      {"Authorization=Bearer%20zebra", "Bearer%20zebra|zebra"},
      {"https://h/?sort_key=created_at&partitionKey=customer&api_key=zebra", "zebra"},
      {R"({"credentials":"include"})", ""},
      {"--no-password production", ""},
      {"Server=db;Password=;Auth=none", ""},
      {"Bearer tokens are needed", ""},
      {"ab:c@d", ""}};
  for (const auto& [value, parts] : rows)
    BOOST_TEST(PartsOf(*this, "V", value) == parts,
               value << " gives " << PartsOf(*this, "V", value));
  BOOST_TEST(PartsOf(*this, "AUTH", "token zebra") == "zebra");
}

BOOST_AUTO_TEST_CASE(AGuessThatIsTooShortStopsNoRun) {
  Write(".env", "DB=Server=db;Pwd=abc");
  const Outcome outcome =
      Tool({"run", "--redact", "--fail-on-warning", "--", ToolAsCommand(), "--version"});
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(Contains(outcome.err, "notice: DB has a secret that is too short"));
}

BOOST_AUTO_TEST_CASE(RunMasksBothStreamsAndPassesOnTheStatus) {
  Write(".env", "API_TOKEN=zebra42\nPLAIN=visible\nPIN_SECRET=123");
  const auto run = [this](const std::string& key) {
    return Tool({"run", "--redact", "--", ToolAsCommand(), "get", "-f", "-", key},
                "IN=${API_TOKEN}!");
  };
  BOOST_TEST(run("IN").out == "********!\n");
  BOOST_TEST(run("PLAIN").out == "visible\n");
  const Outcome failed = run("zebra42");
  BOOST_TEST(failed.status == 1);
  BOOST_TEST(Contains(failed.err, "error: ******** is not set"));
  BOOST_TEST(Contains(failed.err, "PIN_SECRET has a secret that is too short to be masked"));
  BOOST_TEST(Tool({"run", "--redact", "--", "./gone"}).status == 127);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
