#include "support/diagnostics.hpp"
#include "support/sandbox.hpp"
#include "support/shop_config.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(typed_load, Sandbox)

template <typename Config = ShopConfig>
tl::expected<Config, LoadError> Typed(const Sandbox& sandbox, DotEnv& env,
                                      const LoadOptions& options = ServiceOptions()) {
  env = DotEnv({.parent_depth = 0});
  return dotenv::Load<Config>(env, ".", sandbox.Isolated(options));
}

BOOST_AUTO_TEST_CASE(TheEnvironmentBeatsTheFilesAndAnOverrideBeatsBoth) {
  Write(".env", "PORT=8081\nDB_POOL=2\nDB_LOGIN=a\nFEATURE_A=on\nFEATURE_B=on");
  variables = {{"PORT", "9000"}, {"DB_POOL", "3"}, {"FEATURE_B", "false"}, {"FEATURE_C", "1"}};
  LoadOptions options = ServiceOptions();
  options.overrides = {{"DB_POOL", "4"}};
  DotEnv env;
  const ShopConfig config = Typed(*this, env, options).value();
  BOOST_TEST(config.port == 9000);
  BOOST_TEST(config.db.pool == 4);
  BOOST_TEST(config.db.host == "localhost");
  BOOST_TEST(
      (config.features == std::map<std::string, bool>{{"A", true}, {"B", false}, {"C", true}}));
}

BOOST_AUTO_TEST_CASE(ACheckAfterTheLoadRepeatsNoFinding) {
  Write(".env", "DB_LOGIN=a\nDB_POOL=0");
  DotEnv env;
  BOOST_TEST(!Typed(*this, env).has_value());
  BOOST_TEST(Problems(Check(env.GetSnapshot(), SchemaOf<ShopConfig>())) == "parse!@2:9");
}

BOOST_AUTO_TEST_CASE(AllFailuresComeAtOnceWithoutTheirValues) {
  Write(".env",
        "PORT=zebra\nDB_POOL=4711\nDB_HOST=${NOPE}\nDB_LOGNI=zebra\nFEATURE_A=zebra\nOTHER='open");
  DotEnv env;
  const LoadError failure = Typed(*this, env).error();
  BOOST_TEST(Problems(failure.errors) ==
             "strict!@3:9 parse!@6:7 parse!@1:6 parse!@2:9 strict!@0:0 parse!@5:11 warning!@4:1");
  BOOST_TEST(failure.errors.at(2).file == Path(".env"));
  BOOST_TEST(Problems(env) == Problems(failure.errors));
  BOOST_TEST(Lacks(RenderTrace(env.GetSnapshot()), "zebra"));
  BOOST_TEST(Lacks(RenderTrace(env.GetSnapshot()), "4711"));
  BOOST_TEST(Problems(Bind<ShopConfig>(Load(ServiceOptions())).error().errors) ==
             Problems(failure.errors));
}

BOOST_AUTO_TEST_CASE(TheDotEnvGetsTheTraceAndTheFieldsWarnings) {
  Write(".env", "DB_LOGIN=a\nDB_HOTS=x");
  DotEnv env;
  BOOST_TEST(Typed(*this, env, {}).has_value());
  BOOST_TEST(Contains(RenderTrace(env.GetSnapshot()), "loaded: "));
  BOOST_TEST(Contains(RenderTrace(env.GetSnapshot()), "did you mean DB_HOST?"));

  env = DotEnv({.parent_depth = 0, .max_errors = 1});
  Write(".env", "DB_POOL=0\nDB_HOTS=x");
  BOOST_TEST(dotenv::Load<ShopConfig>(env, ".", Isolated(ServiceOptions())).error().omitted == 2U);
}

BOOST_AUTO_TEST_CASE(ASecretFieldIsSecretFromTheStart) {
  DotEnv env;
  for (const char* text : {"DB_LOGIN=zebra\nURL=x${DB_LOGIN}", "DB_LOGIN=k9$zebra",
                           "DB_LOGIN_FILE=login\nURL=${DB_LOGIN}", "DB_LOGIN_FILE=zebra"}) {
    Write("login", "zebra\n");
    Write(".env", text);
    const auto config = Typed(*this, env);
    BOOST_TEST((!config || config->db.login.Reveal() == "zebra"), text);
    BOOST_TEST(Lacks(AllDiagnostics(env.GetSnapshot()), "zebra"));
  }
}

struct Gateway {
  bool tls = false;
  Secret<std::string> phrase;
  Secret<std::string> seed;
  std::filesystem::path seed_file;
  std::map<std::string, Secret<std::string>> peers;
  std::filesystem::path peer_cache;
  std::unique_ptr<int> move_only;
};

void Describe(Binder& fields, Gateway& gateway) {
  fields.Optional("TLS", gateway.tls)
      .Optional("SEED", gateway.seed)
      .Optional("SEED_FILE", gateway.seed_file)
      .Map("PEER_", gateway.peers)
      .Optional("PEER_CACHE_FILE", gateway.peer_cache);
  if (gateway.tls) fields.Required("PHRASE", gateway.phrase);
}

BOOST_AUTO_TEST_CASE(SoAreAMapsEntriesAndAFieldThatDependsOnAValue) {
  Write("b", "zebra-b");
  Write("phrase", "zebra-p");
  DotEnv env;
  for (const char* phrase : {"PHRASE=zebra-p", "PHRASE_FILE=phrase"}) {
    Write(".env",
          std::string(
              "TLS=on\nPEER_A=zebra-a\nPEER_B_FILE=b\nALL=${PEER_A}${PEER_B}\nP=${PHRASE}\n") +
              phrase);
    const Gateway gateway = Typed<Gateway>(*this, env).value();
    BOOST_TEST(gateway.peers.size() == 2U);
    BOOST_TEST(gateway.peers.at("B").Reveal() == "zebra-b");
    BOOST_TEST(gateway.phrase.Reveal() == "zebra-p");
    BOOST_TEST(env.GetValue("ALL") + env.GetValue("P") == "zebra-azebra-bzebra-p");
    BOOST_TEST(Lacks(AllDiagnostics(env.GetSnapshot()), "zebra"));
  }
}

BOOST_AUTO_TEST_CASE(AFileThatHasAFieldOfItsOwnIsNotRead) {
  Write("data", "content");
  Write(".env", "SEED_FILE=data\nPEER_CACHE_FILE=data");
  DotEnv env;
  const Gateway gateway = Typed<Gateway>(*this, env).value();
  BOOST_TEST((gateway.seed.Reveal().empty() && gateway.peers.empty()));
  BOOST_TEST(gateway.seed_file == Path("data"));
}

BOOST_AUTO_TEST_CASE(AMapOfValuesSeesNeitherFilesNorTheEnvironment) {
  Write(".env", "PORT=1");
  const ScopedVariable pool("DB_POOL", "2");
  const ShopConfig config =
      LoadFromMap<ShopConfig>({{"DB_LOGIN", "${x} #y"}, {"FEATURE_A", "on"}}).value();
  BOOST_TEST((config.port == 8080 && config.db.pool == 8 && config.features.at("A")));
  BOOST_TEST(config.db.login.Reveal() == "${x} #y");
  BOOST_TEST(
      Problems(LoadFromMap<ShopConfig>({{"DB_POOL", "0"}, {"DB_HOTS", "x"}}).error().errors) ==
      "parse!@0:0 strict!@0:0 warning!@0:0");
}

BOOST_AUTO_TEST_CASE(ADotEnvsMapSeesTheEnvironmentAsItIsNow) {
  DotEnv env;
  BOOST_TEST(env.LoadString("DB_LOGIN=a").has_value());
  const ScopedVariable feature("FEATURE_LATE", "on");
  BOOST_TEST(Bind<ShopConfig>(env).value().features.contains("LATE"));
  BOOST_TEST(!Bind<ShopConfig>(env.GetSnapshot()).value().features.contains("LATE"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
