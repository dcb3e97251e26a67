#include <stdexcept>

#include "support/diagnostics.hpp"
#include "support/fake_source.hpp"
#include "support/shop_config.hpp"
#include "support/typed_sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(own_sources, TypedSandbox)

BOOST_AUTO_TEST_CASE(EachRankHasItsPlaceAndReferencesSeeIt) {
  Write("keys/D", "keys");
  Write("keys/E", "keys");
  variables = {{"E", "env"}, {"F", "env"}};
  options.key_directories = {{"keys"}};
  options.overrides = {{"G", "override"}};
  options.sources = {{SourceOf({{"F", "top"}, {"G", "top"}}), Rank::kAboveEnvironment},
                     {SourceOf({{"C", "first"}, {"D", "first"}})},
                     {SourceOf({{"A", "${low}"}, {"B", "low"}}), Rank::kBelowFiles},
                     {SourceOf({{"C", "second"}})}};
  for (const Dialect dialect : {Dialect::kNative, Dialect::kCompose}) {
    options.dialect = dialect;
    const DotEnv loaded = Parse("B=${B}+file\nC=file\nALL=\"$A $B $C $D $E $F $G\"", options);
    BOOST_TEST(loaded.GetValue("ALL") + Problems(loaded) ==
               "${low} low+file second keys env top override");
  }
}

BOOST_AUTO_TEST_CASE(DiagnosticsGiveTheOriginAndLineButNoSecret) {
  options.sources = {
      {SourceOf({{.key = "DB_POOL", .value = "zebra", .origin = "app.toml", .line = 7},
                 {.key = "PORT", .value = "zebra"},
                 {.key = "HIDDEN", .value = "okapi", .secret = true}})}};
  ShopConfig config;
  BOOST_TEST(LoadInto(config, "DB_LOGIN=x\nDB_POOL=2\nURL=x${HIDDEN}") == "parse!@0:0 parse!@7:1");
  BOOST_TEST(env.GetErrors().at(0).file + " " + env.GetErrors().at(1).file == "fake app.toml");
  const Explanation pool = env.Explain("DB_POOL");
  BOOST_TEST(
      (pool.origin->file == "app.toml" && pool.origin->line == 7 && pool.shadowed.size() == 1U));
  BOOST_TEST(Contains(
      Log(env),
      "considered: fake\nloaded: fake\nsource: DB_POOL (app.toml:7)\nsource: PORT (fake)\n"));
  BOOST_TEST((Lacks(Log(env), "zebra") && Lacks(AllDiagnostics(env.GetSnapshot()), "okapi")));
  BOOST_TEST(env.Explain("URL").secret);
}

BOOST_AUTO_TEST_CASE(AFileKeyAndAPathStartAtTheOriginIfThatIsAFile) {
  Write("conf/app.toml", "");
  Write("conf/login", "beside");
  Write("login", "here");
  ShopConfig config;
  for (const auto& [origin, login] :
       Variables{{Path("conf/app.toml"), "beside"}, {Path("conf/no-file"), "here"}}) {
    options.sources = {{SourceOf({{.key = "DB_LOGIN_FILE", .value = "login", .origin = origin}})}};
    BOOST_TEST(LoadInto(config, "DB_LOGIN=file") == "");
    BOOST_TEST(config.db.login.Reveal() == login);
    BOOST_TEST(Read(env.GetPath("DB_LOGIN_FILE").string()) == login);
  }
  options.sources.push_back({SourceOf({{"DB_LOGIN", "later"}})});
  BOOST_TEST(LoadInto(config, "") + config.db.login.Reveal() == "later");
  options.sources = {{SourceOf({{"DB_LOGIN", "x"}, {"DB_LOGIN_FILE", "login"}})}};
  LoadInto(config, "");
  BOOST_TEST(Contains(Said(), "both set"));
}

struct Late {
  bool on = false;
  Secret<std::string> phrase{"dev"};
};

void Describe(Binder& fields, Late& late) {
  fields.Optional("ON", late.on);
  if (late.on) fields.Optional("PHRASE", late.phrase);
}

BOOST_AUTO_TEST_CASE(ItIsReadOnceHoweverManyPassesALoadTakes) {
  Write("phrase", "p");
  const auto source = SourceOf({{"ON", "true"}, {"PHRASE_FILE", "phrase"}});
  options.sources = {{source, Rank::kBelowFiles}, {source}};
  Late late;
  BOOST_TEST(LoadInto(late, "") == "");
  BOOST_TEST(late.phrase.Reveal() == "p");
  BOOST_TEST((env.Expand("$ON").value() == "true" && source->reads == 1 && source->polls == 0));
}

BOOST_AUTO_TEST_CASE(AnEmptySecretSelectsNoDefault) {
  options.sources = {{SourceOf({{"ON", "true"}, {"PHRASE", ""}})}};
  Late late;
  BOOST_TEST(LoadInto(late, "PHRASE=real") == "parse!@0:0");
}

BOOST_AUTO_TEST_CASE(AVariableThatHidesItsSecretGetsANotice) {
  options.sources = {{SourceOf({{.key = "A", .value = "new", .secret = true},
                                {.key = "B", .value = "same", .secret = true},
                                {"C", "x"}})}};
  variables = {{"A", "old"}, {"B", "same"}, {"C", "y"}};
  BOOST_TEST(Problems(Parse("", options)) == "notice@0:0");
}

BOOST_AUTO_TEST_CASE(OneThatFailsOrThrowsFailsTheLoadAndIsNamed) {
  const auto source = SourceOf({}, "vault");
  source->Give(
      tl::make_unexpected(
          Error{.kind = ErrorKind::kWarning, .message = "sealed", .fatal = false, .notice = true}),
      "");
  env = Load({.lenient = true, .sources = {{source}}});
  BOOST_TEST(Problems(env) + Said() == "io!@0:0Cannot read the source vault: sealed; ");
  BOOST_TEST(Lacks(env.Get<int>("A").error().message, "vault"));
  source->in_read = [] { throw std::runtime_error("zebra"); };
  env = Load({.sources = {{source}}});
  BOOST_TEST((Contains(Said(), "vault: it threw an exception") && Lacks(Log(env), "zebra")));
  BOOST_TEST(Problems(Load({.sources = {{nullptr}}})) == "parse!@0:0");

  options.sources = {{source}};
  ShopConfig config;
  BOOST_TEST(LoadInto(config, "PORT=1\nDB_HOST=${FROM_IT}") == "io!@0:0");
  BOOST_TEST(!env.TryGetValue("PORT"));
}

BOOST_AUTO_TEST_CASE(AnInvalidOrRepeatedKeyIsAnError) {
  for (const char* key : {"", "a b", "1A", "db/pool", "A=zebra", "DB_PASSWORD:zebra",
                          "pg://app:zebra@db", "A\nzebra"}) {
    env = Load({.sources = {{SourceOf({{.key = key, .origin = "x", .line = 3}, {"a.b-c", "1"}})}}});
    BOOST_TEST(Values(env) + Problems(env) == "a.b-c=1parse!@3:1");
    BOOST_TEST((Contains(Said(), "fake gives the invalid key") && Lacks(Log(env), "zebra")));
  }
  options = Isolated({.sources = {{SourceOf({{.key = "A", .line = 1}, {.key = "a", .line = 2}})}}});
  BOOST_TEST(DotEnv().LoadString("", options).has_value());
  options.case_sensitive_keys = false;
  BOOST_TEST(!env.LoadString("", options));
  BOOST_TEST(Said() == "The source fake gives a more than once; remove this one, or A at fake:1");
}

BOOST_AUTO_TEST_CASE(TheLimitsApply) {
  options.sources = {{SourceOf({{"A", std::string(60, 'x')}, {"B", std::string(60, 'x')}})}};
  limits = {.max_value_size = 50};
  BOOST_TEST(Contains(Log(Parse("", options)), "max_value_size"));
  limits = {.max_total_size = 100};
  BOOST_TEST(
      Contains(Log(Parse("", options)), "The source fake gives more than the limit of 100 bytes"));
}

BOOST_AUTO_TEST_CASE(ItIsNoFileToAProfileOrARequirement) {
  options.sources = {{SourceOf({{"A", "1"}}, Path(".env")), Rank::kBelowFiles}};
  options.profile = "prod";
  BOOST_TEST(Problems(Load(options)) == "");
  options.required_files = {".env"};
  BOOST_TEST(Problems(Load(options)) == "io!@0:0");
}

BOOST_AUTO_TEST_CASE(ItMayReadTheDotEnvThatLoadsIt) {
  BOOST_TEST(env.LoadString("URL=u", Isolated({})).has_value());
  const auto source = SourceOf({{"A", "1"}});
  std::string seen;
  source->in_read = [&] { seen = env.GetValue("URL"); };
  BOOST_TEST(env.LoadString("", Isolated({.sources = {{source}}})).has_value());
  BOOST_TEST(seen + Values(env) == "uURL=u|A=1");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
