#include <dotenv/report.hpp>

#include "support/typed_sandbox.hpp"

namespace dotenv::test {

struct Peer {
  std::string host;
  int port = 7000;
  Secret<std::string> login;
  std::string read_host;
};

void Describe(Binder& fields, Peer& peer) {
  fields.Required("HOST", peer.host, {.aliases = {"ADDR"}})
      .Optional("PORT", peer.port)
      .Optional("LOGIN", peer.login)
      .Optional("READ_HOST", peer.read_host)
      .Check(peer.host != "self" && !peer.host.empty(), "HOST", "expected another machine")
      .Warn(peer.port >= 1024, "PORT", "a port below 1024 needs root");
}

struct Cluster {
  std::vector<Peer> peers;
  std::map<std::string, Peer> databases{
      {"LOCAL", {.host = "here", .port = 1, .login{}, .read_host{}}}};
  std::optional<Peer> mail;
  std::string pool_host;
  std::string url;
};

void Describe(Binder& fields, Cluster& all) {
  fields.Group("PEER_", all.peers)
      .Group("DB_", all.databases)
      .Group("SMTP_", all.mail)
      .Optional("DB_POOL_HOST", all.pool_host)
      .Optional("URL", all.url);
}

struct Tree {
  std::string name;
  std::vector<Tree> children;
};

void Describe(Binder& fields, Tree& tree) {
  fields.Optional("NAME", tree.name).Group("SUB_", tree.children);
}

BOOST_FIXTURE_TEST_SUITE(groups, TypedSandbox)

BOOST_AUTO_TEST_CASE(AListHasAnEntryForEachNumber) {
  Cluster got;
  std::string text;
  for (int i = 10; i > 0; --i)
    text += "PEER_" + std::to_string(i) + "_HOST=" + std::to_string(i) + "\n";
  variables = {{"PEER_0_ADDR", "first"}, {"PEER_10_PORT", "9000"}};
  BOOST_TEST(LoadInto(got, text + "PEER_11_HOST=") == "");
  BOOST_TEST_REQUIRE(got.peers.size() == 11U);
  BOOST_TEST((got.peers[0].host == "first" && got.peers[2].host == "2"));
  BOOST_TEST((got.peers[9].port == 7000 && got.peers[10].port == 9000));
}

BOOST_AUTO_TEST_CASE(AGapInTheNumbersIsAnError) {
  Cluster got;
  BOOST_TEST(LoadInto(got, "PEER_0_HOST=a\nPEER_2_LOGIN=zebra") == "strict!@2:1");
  BOOST_TEST(Contains(Said(), "PEER_2_LOGIN is set, but no key of PEER_1_ is"));
  BOOST_TEST(Lacks(RenderKeyTable(env.GetSnapshot()), "zebra"));
  for (const char* text : {"PEER_1_HOST=a", "PEER_00_HOST=a", "PEER_99999999999999999999_HOST=a"})
    BOOST_TEST(LoadInto(got, text) == "strict!@1:1", text);
}

BOOST_AUTO_TEST_CASE(AMapsEntryIsNamedByWhatNoFieldTakes) {
  Cluster got;
  BOOST_TEST(LoadInto(got, "DB_EU_WEST_HOST=a\nDB_EU_WEST_READ_HOST=b\nDB_POOL_HOST=c") == "");
  BOOST_TEST(got.databases.size() == 2U);
  BOOST_TEST((got.databases["EU_WEST"].read_host == "b" && got.databases["LOCAL"].host == "here"));
  BOOST_TEST(LoadInto(got, "DB_EU_HOST=a\nDB_EU_READ_HOST=b\nDB_EU_READ_PORT=2000") ==
             "strict!@2:1");
  BOOST_TEST(Contains(Said(), "may belong to the entry EU or to EU_READ"));
  BOOST_TEST(LoadInto(got, "DB_LOCAL_HOST=a\nDB_LOCAL_PORT=2000") == "");
  BOOST_TEST(got.databases["LOCAL"].host == "a");
}

BOOST_AUTO_TEST_CASE(AVariableThatSpellsOutAPatternMakesNoEntry) {
  Cluster got;
  variables = {{"DB_{NAME}_HOST", "a"}};
  BOOST_TEST(LoadInto(got, "") == "");
  BOOST_TEST(got.databases.size() == 1U);
  SchemaOf<Cluster>().AddTo(options);
  BOOST_TEST(Problems(Violations(Load(options).GetSnapshot(), SchemaOf<Cluster>())) == "");
}

BOOST_AUTO_TEST_CASE(AnOptionalGroupRequiresNothingUntilOneKeyIsSet) {
  Cluster got;
  BOOST_TEST(LoadInto(got, "SMTP_HOST=\nSMTP_PORT=") == "");
  BOOST_TEST(!got.mail);
  BOOST_TEST(LoadInto(got, "SMTP_PORT=2525") == "strict!@0:0");
  BOOST_TEST(Contains(Said(), "SMTP_HOST is not set"));
  BOOST_TEST(LoadInto(got, "SMTP_ADDR=mail") == "");
  BOOST_TEST(got.mail.value().host == "mail");
  BOOST_TEST(LoadInto(got, "SMTP_HOTS=mail") == "warning!@1:1");
}

BOOST_AUTO_TEST_CASE(RulesNameTheEntrysKeyAsItWasSpelled) {
  Cluster got;
  BOOST_TEST(LoadInto(got, "PEER_0_ADDR=self") == "parse!@1:13");
  BOOST_TEST(Contains(Said(), "Invalid value for PEER_0_ADDR: expected another machine"));
  BOOST_TEST(LoadInto(got, "PEER_0_HOST=a\nPEER_0_PORT=80") == "notice@2:13");
  BOOST_TEST(Contains(Said(), "PEER_0_PORT: a port below 1024 needs root"));
}

BOOST_AUTO_TEST_CASE(AnEntrysSecretIsOneToTheStructAndToTheSchema) {
  Write("login", "zebra");
  Write("example", RenderExample<Cluster>());
  Cluster got;
  BOOST_TEST(LoadInto(got,
                      "PEER_0_ADDR=a\nPEER_0_LOGIN_FILE=login\nDB_X_HOST=b\nDB_X_LOGIN=zebra\n"
                      "URL=${PEER_0_LOGIN}@${PEER_0_HOST}") == "");
  BOOST_TEST(got.url == "zebra@a");
  Schema::Load("example").value().AddTo(options);
  for (const DotEnv& each : {env, Load(options)}) {
    BOOST_TEST(each.GetValue("URL") == "zebra@a");
    BOOST_TEST(Lacks(RenderKeyTable(each.GetSnapshot()), "zebra"));
  }
}

BOOST_AUTO_TEST_CASE(AReferenceToAnEntrysAliasSeesItsKey) {
  Cluster got;
  BOOST_TEST(LoadInto(got, "PEER_0_HOST=a\nURL=${PEER_0_ADDR}") == "");
  BOOST_TEST(got.url == "a");
}

BOOST_AUTO_TEST_CASE(ACopyOfTheExampleMakesNoEntry) {
  const std::string example = RenderExample<Cluster>();
  BOOST_TEST(
      Contains(example, "# @pattern=PEER_{N}_PORT @optional @type=int(32)\n# PEER_0_PORT=7000\n"));
  BOOST_TEST(
      Contains(example, "# @required @alias=SMTP_ADDR @optional_group=SMTP_\n# SMTP_HOST=\n"));
  Cluster got;
  BOOST_TEST(LoadInto(got, example) == "");
  BOOST_TEST((got.peers.empty() && got.databases.size() == 1 && !got.mail));
}

BOOST_AUTO_TEST_CASE(AStructMayHoldItsOwnKind) {
  Tree got;
  BOOST_TEST(LoadInto(got, "SUB_0_SUB_0_NAME=a\nSUB_1_NAME=b") == "");
  BOOST_TEST((got.children.at(0).children.at(0).name == "a" && got.children.at(1).name == "b"));
  BOOST_TEST(SchemaOf<Tree>().patterns.size() == 4U);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
