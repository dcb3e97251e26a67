#include <dotenv/report.hpp>

#include "support/program.hpp"
#include "support/shapes.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(explain, Sandbox)

std::string Shown(const DotEnv& env, std::string_view key, ExplainOptions options = {}) {
  return RenderExplanation(env.Explain(key, options), {.relative_to = "."});
}

BOOST_AUTO_TEST_CASE(OriginShadowsAndUses) {
  variables = {{"URL", "outer"}, {"REGION", "eu"}};
  Write(".env", "URL=old-${X}\nHOST=db.${REGION}");
  Write(".env.local", "\n#include \"a.env\"");
  Write("a.env", "#include \"b.env\"");
  Write("b.env", "URL=${HOST}:${PORT:-5432}${CUR_DIR:+}${NOPE}");
  const DotEnv env = Load();
  const std::string expected = R"(URL = db.eu:5432
  defined at b.env:1, included from a.env:1, included from .env.local:2
  in the root ROOT
  overrides the process environment
  shadows old-${X}  (.env:1)
  uses
    HOST = db.eu  (.env:2)
      REGION = eu  (environment)
    PORT  (fallback)
    CUR_DIR = ROOT  (built-in)
    NOPE  (undefined)
)";
  BOOST_TEST(Contains(Shown(env, "URL"), text::ReplaceAll(expected, "ROOT", Path())));

  const auto json =
      nlohmann::json::parse(RenderExplanation(env.Explain("URL"), {.format = ReportFormat::kJson}));
  BOOST_TEST(Text(json.at("origin").at("included_from").at(1).at("file")) == Path(".env.local"));
  BOOST_TEST(Text(json.at("uses").at(0).at("uses").at(0).at("kind")) == "environment");
  BOOST_TEST(Text(json.at("shadowed").at(0).at("value")) == "old-${X}");
}

BOOST_AUTO_TEST_CASE(AHookIsNamedAsTheSource) {
  DotEnv env;
  env.OnResolveSymbol([](const std::string& name, const std::string&) { return name + "!"; });
  BOOST_TEST(env.LoadString("A=$B", Isolated({})).has_value());
  BOOST_TEST(Contains(Shown(env, "A"), "B = B!  (hook)"));
}

BOOST_AUTO_TEST_CASE(WhyAKeyIsAbsent) {
  variables = {{"SKIPPED", "outer"}, {"OUTER", "x"}};
  Write(".env", "DATABASE_URL=x\nBAD=$[1/0]\nNEEDY=$BAD\nSKIPPED=file\nA=$B\nB=$A");
  const DotEnv env = Load({.do_not_override_existing = true});
  BOOST_TEST(Contains(Shown(env, "DATABSE_URL"),
                      "is not defined\n  searched .env\n  searched .env.local\n  searched "
                      ".env.secret\n  did you mean DATABASE_URL?"));
  BOOST_TEST(
      Contains(Shown(env, "NEEDY"), "BAD  (.env:2, failed)\n.env:2:5: error: Division by zero"));
  BOOST_TEST(Contains(Shown(env, "A"), "A -> B -> A"));
  BOOST_TEST(Contains(Shown(env, "B"), "A -> B -> A"));
  BOOST_TEST(
      Contains(Shown(env, "SKIPPED"),
               "SKIPPED = outer\n  from the process environment; its definition was skipped"));
  BOOST_TEST((env.Explain("OUTER").status == KeyStatus::kEnvironment));
}

BOOST_AUTO_TEST_CASE(ChainsAndDiamondsStayShort) {
  const DotEnv chain = Parse(Numbered("K@=${K^}\n", 5000) + "K5000=x");
  const DotEnv diamond =
      Parse(Numbered("A@=${A^:+${B^:+x}}\nB@=${A^:+${B^:+x}}\n", 100) + "A100=x\nB100=x");
  BOOST_TEST(Shown(chain, "K0").size() < 1000U);
  BOOST_TEST(chain.Explain("K0").omitted_uses == 1U);
  BOOST_TEST(Shown(diamond, "A0").size() < 2500U);
  BOOST_TEST(Contains(Shown(diamond, "A0"), "see above"));
}

BOOST_AUTO_TEST_CASE(SecretsAreMaskedWithAllThatTouchesThem) {
  variables["CI_TOKEN"] = "zebra42";
  Write(".env",
        "PART=zebra42\nDB_PASSWORD=${PART}!\nBUILT=x${HIDDEN}\nLOWER=zebra42\nENV=$CI_TOKEN\n"
        "URL=pg://u:zebra42@h\nEXPR=$[ upper(HIDDEN) ]\nLISTED=zebra42\nINDIRECT=$LISTED");
  Write(".env.secret", "#include \"more.env\"\nLOWER=zebra42");
  Write("more.env", "HIDDEN=zebra42");
  const DotEnv env = Load({.secret_keys = {"LISTED"}});
  for (const char* key :
       {"DB_PASSWORD", "BUILT", "LOWER", "ENV", "URL", "EXPR", "HIDDEN", "INDIRECT", "CI_TOKEN"}) {
    BOOST_TEST(Lacks(text::ToUpper(Shown(env, key)), "ZEBRA42"));
    BOOST_TEST(Contains(Shown(env, key), " = ******** (secret)"));
    BOOST_TEST(Contains(text::ToUpper(Shown(env, key, {.reveal = true})), "ZEBRA42"));
  }
}

BOOST_AUTO_TEST_CASE(ErrorsShowNoPartOfASecret) {
  Write(".env", "A=${NO:?got $K}\nB=$[ env(K) ]\nC=${K}$zebra42");
  Write(".env.secret",
        "K=zebra42\nD=x$zebra42\nE=$[ zebra42(1) ]\nF=${NO:?zebra42}\nzebra42 y\nG='x' zebra42");
  for (const bool strict : {false, true}) {
    const DotEnv env = Load({.strict_undefined = strict});
    BOOST_TEST(env.GetErrors().size() == 8U);
    BOOST_TEST(Lacks(Log(env), "zebra42"));
  }
}

BOOST_AUTO_TEST_CASE(TheTableHasEveryKey) {
  const DotEnv env = Parse("HOST=db\nTOKEN=x\nBAD='\nPAD=' '");
  BOOST_TEST(Contains(RenderKeyTable(env.GetSnapshot()),
                      "KEY    VALUE       ORIGIN\n"
                      "HOST   db          <string>:1\n"
                      "TOKEN  ********    <string>:2\n"
                      "BAD    (no value)  failed at <string>:3\n"
                      "PAD    \" \"         <string>:4\n"));
}

BOOST_AUTO_TEST_CASE(a_star_in_secret_keys_stands_for_a_prefix) {
  variables = {{"PEER_C", "three"}};
  DotEnv env = Parse("PEER_A=one\nBUILT=${PEER_A}\nPEERS=open\n");
  BOOST_TEST(!env.Explain("BUILT").secret);
  BOOST_TEST(env.LoadString("", Isolated({.secret_keys = {"PEER_*"}})).has_value());
  BOOST_TEST(env.LoadString("peer_b=two\nLATER=${PEER_C}\n", Isolated({})).has_value());
  for (const char* key : {"PEER_A", "BUILT", "peer_b", "PEER_C", "LATER"}) {
    BOOST_TEST(env.Explain(key).value.value_or("") == kMask, key);
  }
  BOOST_TEST(!env.Explain("PEERS").secret);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
