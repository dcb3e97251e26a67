#include <dotenv/report.hpp>

#include "support/fake_source.hpp"
#include "support/typed_sandbox.hpp"

namespace dotenv::test {

struct Renamed {
  int pool = 8;
  std::string host = "localhost";
  std::string url;
  Secret<std::string> login;
  std::string banner;
  std::filesystem::path data;
};

void Describe(Binder& fields, Renamed& all) {
  fields.Optional("POOL", all.pool, {.aliases = {"CONNS"}, .deprecated = {"MAX"}})
      .Optional("HOST", all.host, {.aliases = {"SERVER"}})
      .Optional("URL", all.url)
      .Optional("LOGIN", all.login, {.deprecated = {"ENTRY"}})
      .Optional("BANNER", all.banner, {.from_file = true})
      .Optional("DATA", all.data, {.aliases = {"FOLDER"}});
}

struct RenamedInGroup {
  Renamed db;
};

void Describe(Binder& fields, RenamedInGroup& all) { fields.Group("DB_", all.db); }

BOOST_FIXTURE_TEST_SUITE(aliases, TypedSandbox)

BOOST_AUTO_TEST_CASE(TheHighestLayerThatHasAnyNameWins) {
  Renamed got;
  BOOST_TEST(LoadInto(got, "CONNS=1") == "");
  BOOST_TEST(got.pool == 1);
  Write(".env.local", "CONNS=2");
  BOOST_TEST(LoadInto(got, "POOL=1") == "");
  BOOST_TEST(got.pool == 2);
  variables = {{"POOL", "3"}};
  BOOST_TEST(LoadInto(got, "POOL=1") == "");
  BOOST_TEST(got.pool == 3);
  BOOST_TEST(LoadInto(got, "") == "");
  BOOST_TEST(Values(env) == "CONNS=2|POOL=3");
  BOOST_TEST(env.Explain("POOL").shadowed.at(0).value == "2");
  options.sources = {{SourceOf({{"CONNS", "4"}}), Rank::kAboveEnvironment}};
  BOOST_TEST(LoadInto(got, "POOL=1") == "");
  BOOST_TEST(got.pool == 4);
  BOOST_TEST(env.GetValue("POOL") == "4");
}

BOOST_AUTO_TEST_CASE(TwoValuesInOneLayerAreAnError) {
  Renamed got;
  BOOST_TEST(LoadInto(got, "POOL=1\nCONNS=2") == "parse!@2:7");
  BOOST_TEST(Contains(Said(), "POOL and CONNS name one setting"));
  BOOST_TEST(!env.TryGetValue("POOL"));
  for (const char* text : {"POOL=2\nCONNS=2", "CONNS=2\nPOOL=", "CONNS=2\nPOOL=${CONNS}",
                           "POOL=2\nCONNS=${POOL}", "CONNS=2\nPOOL=${T}\nT=${CONNS}"}) {
    BOOST_TEST(LoadInto(got, text) == "", text);
    BOOST_TEST(got.pool == 2, text);
  }
  variables = {{"POOL", "1"}, {"CONNS", "2"}};
  BOOST_TEST(LoadInto(got, "") == "parse!@0:0");
  BOOST_TEST(Contains(Said(), "in the environment"));
}

BOOST_AUTO_TEST_CASE(AnErrorNamesTheKeyAsItWasSpelled) {
  RenamedInGroup got;
  BOOST_TEST(LoadInto(got, "\nDB_CONNS=many") == "parse!@2:10");
  BOOST_TEST(Contains(Said(), "Invalid value for DB_CONNS"));
  variables = {{"DB_CONNS", "many"}};
  BOOST_TEST(LoadInto(got, "DB_POOL=1") == "parse!@0:0");
  BOOST_TEST(Contains(Said(), "Invalid value for DB_CONNS"));
}

BOOST_AUTO_TEST_CASE(AValueKeepsTheOriginOfItsAlias) {
  Renamed got;
  Write("sub/more", "\nFOLDER=here");
  BOOST_TEST(LoadInto(got, "DATA=low\n#include \"sub/more\"") == "");
  BOOST_TEST(got.data == Path("sub/here"));
  const Explanation explained = env.Explain("DATA");
  BOOST_TEST((explained.origin->file == Path("sub/more") && explained.origin->line == 2));
  BOOST_TEST(explained.uses.at(0).name == "FOLDER");
  BOOST_TEST(explained.shadowed.at(0).value == "low");
}

BOOST_AUTO_TEST_CASE(AReferenceToAnyNameSeesTheWinner) {
  for (const bool streaming : {false, true}) {
    options.streaming_evaluation = streaming;
    Renamed got;
    variables = {};
    BOOST_TEST(LoadInto(got, "SERVER=a\nURL=${HOST}") == "");
    BOOST_TEST(got.url == "a");
    variables = {{"HOST", "b"}};
    BOOST_TEST(LoadInto(got, "SERVER=a\nURL=${SERVER}") == "");
    BOOST_TEST(got.url == "b");
    variables = {};
    Write(".env.local", "HOST=${HOST}.lan");
    BOOST_TEST(LoadInto(got, "SERVER=a") == "");
    BOOST_TEST(got.host == "a.lan");
    Write(".env.local", "");
  }
}

BOOST_AUTO_TEST_CASE(ADeprecatedNameGetsANoticeWithTheNewOne) {
  RenamedInGroup got;
  BOOST_TEST(LoadInto(got, "DB_MAX=3") == "notice@1:1");
  BOOST_TEST(Said() == "DB_MAX is deprecated; its new name is DB_POOL; rename it");
  BOOST_TEST(got.db.pool == 3);
}

BOOST_AUTO_TEST_CASE(ASecretsAliasIsSecretAndTakesAFile) {
  Renamed got;
  BOOST_TEST(LoadInto(got, "ENTRY=zebra\nURL=x${ENTRY}") == "notice@1:1");
  BOOST_TEST(got.login.Reveal() == "zebra");
  BOOST_TEST(Lacks(RenderKeyTable(env.GetSnapshot()), "zebra"));
  Write("login", "okapi\n");
  Write(".env.local", "ENTRY_FILE=login");
  BOOST_TEST(LoadInto(got, "LOGIN=zebra\nURL=${LOGIN}") == "notice@1:1");
  BOOST_TEST((got.login.Reveal() == "okapi" && got.url == "okapi"));
  Write(".env.local", "ENTRY_FILE=login\nLOGIN=zebra");
  BOOST_TEST(LoadInto(got, "") == "parse!@1:12 notice@1:1");
}

BOOST_AUTO_TEST_CASE(AnAliasIsWatchedLikeItsKey) {
  Renamed got;
  variables = {{"CONNS", ""}};
  BOOST_TEST(LoadInto(got, "POOL=1") == "notice@1:1");
  BOOST_TEST(Contains(Said(), "CONNS is empty, and hides"));
  variables = {{"ENTRY", "stale"}};
  Write("mounted/LOGIN", "fresh");
  options.key_directories = {{"mounted", true}};
  LoadInto(got, "");
  BOOST_TEST(Contains(Said(), "ENTRY hides this mounted secret"));
}

BOOST_AUTO_TEST_CASE(AFileThatIsNoSecretStaysReadable) {
  Renamed got;
  Write("motd", "Welcome\n");
  BOOST_TEST(LoadInto(got, "BANNER_FILE=motd\nURL=${BANNER}") == "");
  BOOST_TEST((got.banner == "Welcome" && got.url == "Welcome"));
  BOOST_TEST(env.Explain("BANNER").value.value() == "Welcome");
  Write("mounted/OTHER", "zebra");
  Write("away/.env.secret", "zebra");
  options.key_directories = {{"mounted", true}};
  for (const char* text : {"BANNER_FILE=mounted/OTHER", "BANNER_FILE=away/.env.secret"}) {
    BOOST_TEST(LoadInto(got, text) == "");
    BOOST_TEST(env.Explain("BANNER").secret, text);
  }
  BOOST_TEST(LoadInto(got, "BANNER_FILE=lost") == "io!@1:13");
  BOOST_TEST(Contains(Said(), Path("lost")));
}

BOOST_AUTO_TEST_CASE(BindChoosesAmongTheNamesOfAFinishedLoad) {
  Write(".env", "POOL=1\nSERVER=a");
  Write(".env.local", "CONNS=2");
  BOOST_TEST(Bind<Renamed>(Load()).value().pool == 2);
  BOOST_TEST(Problems(Bind<Renamed>(Parse("POOL=1\nCONNS=2")).error().errors) == "parse!@2:7");
  Write(".env.local", "URL=${HOST:-x}");
  BOOST_TEST(Contains(Bind<Renamed>(Load()).error().errors.at(0).message, "was built without"));
}

BOOST_AUTO_TEST_CASE(KeysMayShareAnAlias) {
  const DotEnv loaded =
      Parse("WAIT=1\nBOTH=${WAIT}",
            {.overrides = {{"READ", "2"}}, .aliases = {{"READ", {"WAIT"}}, {"WRITE", {"WAIT"}}}});
  BOOST_TEST(Values(loaded) == "WAIT=1|BOTH=1|READ=2|WRITE=1");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
