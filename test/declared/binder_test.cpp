#include <dotenv/bind.hpp>
#include <dotenv/report.hpp>
#include <dotenv/secret.hpp>
#include <set>
#include <sstream>

#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(binder, Sandbox)

using namespace std::chrono_literals;
using Password = Secret<std::string>;

struct Peer {
  std::string host = "localhost";
  Password password;
};

void Describe(Binder& fields, Peer& peer) {
  fields.Optional("HOST", peer.host).Optional("PASSWORD", peer.password);
}

std::vector<Error> Failures(const Binder& binder) {
  const auto finished = binder.Finish();
  return finished ? std::vector<Error>() : finished.error().errors;
}

template <typename T>
std::string Refusal(const DotEnv& env, T field, const FieldOptions<T>& options) {
  const T before = field;
  const auto failures = Failures(Binder(env).Optional("V", field, options));
  if (failures.empty()) return "";
  BOOST_TEST((field == before));
  return failures.at(0).message.substr(std::string_view("Invalid value for V: expected ").size());
}

BOOST_AUTO_TEST_CASE(ARangeIncludesItsEnds) {
  for (const char* text : {"V=1", "V=64", "V="})
    BOOST_TEST(Refusal(Parse(text), 8, {.min = 1, .max = 64}) == "");
  for (const char* text : {"V=0", "V=65"})
    BOOST_TEST(Refusal(Parse(text), 8, {.min = 1, .max = 64}) == "a value from 1 to 64");
  BOOST_TEST(Refusal(Parse("V=0.2"), 0.0F, {.max = 0.1F}) == "at most 0.1");
  BOOST_TEST(Refusal(Parse("V=0.1"), 0.0F, {.max = 0.1F}) == "");
  BOOST_TEST(Refusal(Parse("V=999ms"), 0ms, {.min = 1s}) == "at least 1s");
  BOOST_TEST(Refusal(Parse("V=2G"), ByteSize{}, {.max = ByteSize{1 << 30}}) == "at most 1GiB");
  BOOST_TEST(Refusal(Parse("V=0"), std::optional<int>(), {.min = 1}) == "at least 1");
  BOOST_TEST(Refusal(Parse("V=12"), Secret<int>(), {.min = 1000}) == "at least 1000");
}

BOOST_AUTO_TEST_CASE(AnErrorGivesTheFieldsRangeAndNotItsTypes) {
  for (const char* text : {"V=x", "V=99999999999"})
    BOOST_TEST(Refusal(Parse(text), 8, {.min = 1, .max = 64}) == "a whole number from 1 to 64");
  BOOST_TEST(Refusal(Parse("V=1e3"), std::uint16_t{80}, {.min = 1}) ==
             "a whole number from 1 to 65535, without an exponent");
  BOOST_TEST(Refusal(Parse("V=1e999"), 0.5, {.min = 0, .max = 1}) == "a number from 0 to 1");
  BOOST_TEST(Refusal(Parse("V=999999d"), 1s, {.min = 1s, .max = 1h}) ==
             "a duration from 1s to 1h, with no part of a nanosecond");
}

BOOST_AUTO_TEST_CASE(ABoundDoesNotWrapAround) {
  const DotEnv env = Parse("V=60000\nLOW=-1\nHIGH=70000");
  const int low = env.Get<int>("LOW").value();
  const int high = env.Get<int>("HIGH").value();
  std::uint16_t port = 0;
  using Options = FieldOptions<std::uint16_t>;
  for (const Options& options :
       {Options{.min = low}, Options{.min = high}, Options{.max = low - 1}})
    BOOST_TEST(Contains(Failures(Binder(env).Optional("UNSET", port, options)).at(0).message,
                        "min or max"));
  for (const int none : {low, high}) BOOST_TEST(Refusal(env, port, {.max = none}) == "");
  BOOST_TEST(Refusal(env, 0, {.min = INT64_MIN}) == "");
  BOOST_TEST(Refusal(Parse("V=5s"), 0ns, {.max = std::chrono::hours::max()}) == "");
}

BOOST_AUTO_TEST_CASE(AnEmptyValueClearsOnlyWhereThatIsAllowed) {
  const DotEnv env = Parse("V=");
  std::string kept = "default";
  std::string text = "default";
  std::vector<int> list{1};
  std::optional<int> number = 1;
  std::filesystem::path path = "default";
  Password password("default");
  BOOST_TEST(Binder(env)
                 .Optional("V", kept)
                 .Optional("UNSET", kept, {.allow_empty = true})
                 .Required("V", text, {.allow_empty = true})
                 .Optional("V", list, {.allow_empty = true})
                 .Optional("V", number, {.min = 1, .allow_empty = true})
                 .Optional("V", path, {.allow_empty = true})
                 .Optional("V", password, {.allow_empty = true})
                 .Finish()
                 .has_value());
  BOOST_TEST(kept == "default");
  BOOST_TEST(
      (text.empty() && list.empty() && !number && path.empty() && password.Reveal().empty()));
  BOOST_TEST(Contains(Refusal(env, 8, {.allow_empty = true}), "a whole number"));
}

BOOST_AUTO_TEST_CASE(AListOfCommasAloneIsEmpty) {
  const DotEnv env = Parse("V=${A:-}, ${B:-}");
  std::vector<std::string> list{"default"};
  std::string text;
  BOOST_TEST(Binder(env).Optional("V", list).Required("V", text).Finish().has_value());
  BOOST_TEST((list.size() == 1U && text == ", "));
  BOOST_TEST(Contains(Failures(Binder(env).Required("V", list)).at(0).message, "empty"));
  BOOST_TEST(Problems(Violations(env.GetSnapshot(), {.fields = {{.key = "V", .type = "list"}}})) ==
             "parse!@1:3");
}

BOOST_AUTO_TEST_CASE(AKeyUnderAGroupThatNoFieldTakesGetsAWarning) {
  variables = {{"APP_DB_SERVICE_HOST", "injected"}};
  const char* text =
      "APP_DB_HOTS=zebra\nAPP_DB_COLOUR=x\nAPP_DB_HELPER=h\nURL=${APP_DB_HELPER}\nURL=x\nAPP_OTHER="
      "1\napp_db_host=x\napp_db_other=x";
  Peer peer;
  const DotEnv env = Parse(text);
  const Binder binder = Binder(env, "APP_").Group("DB_", peer);
  BOOST_TEST(binder.Finish().has_value());
  const std::vector<Error> warnings = binder.Warnings();
  BOOST_TEST(Problems(warnings) == "warning@1:1 notice@2:1 warning@7:1");
  BOOST_TEST(warnings.at(0).hint == "did you mean APP_DB_HOST?");
  BOOST_TEST(Lacks(RenderDiagnostics(warnings), "zebra"));

  const DotEnv strict = Parse(text, ServiceOptions());
  BOOST_TEST(Problems(Failures(Binder(strict, "APP_").Group("DB_", peer))) ==
             "warning!@1:1 warning!@7:1");
}

BOOST_AUTO_TEST_CASE(AMountedKeyGetsThatWarningOnlyAsAMisspelling) {
  Write("mounted/DB_PASSWORD_OF_A_SIDECAR", "x");
  Write("mounted/DB_PASWORD", "x");
  Peer peer;
  const DotEnv env = Load({.key_directories = {{"mounted"}}});
  const auto warnings = Binder(env).Group("DB_", peer).Warnings();
  BOOST_TEST(warnings.size() == 1U);
  BOOST_TEST(warnings.at(0).hint == "did you mean DB_PASSWORD?");
}

BOOST_AUTO_TEST_CASE(AMissingKeyNamesItsLikelyMisspelling) {
  std::string url;
  const DotEnv env = Parse("DATABSE_URL=x");
  BOOST_TEST(Failures(Binder(env).Required("DATABASE_URL", url)).at(0).hint ==
             "is DATABSE_URL a misspelling of it?");
}

BOOST_AUTO_TEST_CASE(AMapTakesTheKeysOfFilesAndTheEnvironment) {
  using Limits = std::map<std::string, int>;
  variables = {{"MAX_outer", "3"}, {"MAXIMUM", "x"}};
  const DotEnv env = Parse("MAX_A=1\nMAX_NAME=text\nMAX_KEPT=\nMAX_=x\nMAX_BAD=x\nMAX_BIG=10");
  std::string name;
  Limits map{{"A", 0}, {"KEPT", 7}};
  const auto failures =
      Failures(Binder(env).Optional("MAX_NAME", name).Map("MAX_", map, {.max = 9}));
  BOOST_TEST(Problems(failures) == "parse!@5:9 parse!@6:9");
  BOOST_TEST((map == Limits{{"A", 1}, {"KEPT", 7}, {"outer", 3}}));

  std::map<int, std::string> shards;
  const DotEnv numbered = Parse("SHARD_2=b\nSHARD_X=c");
  BOOST_TEST(Problems(Failures(Binder(numbered).Map("SHARD_", shards))) == "parse!@2:9");
  BOOST_TEST(shards.at(2) == "b");
}

BOOST_AUTO_TEST_CASE(AMapWithoutAPrefixLeavesTheEnvironmentOut) {
  variables = {{"PATH", "x"}};
  std::map<std::string, std::string> all;
  const DotEnv env = Parse("A=1");
  BOOST_TEST(Binder(env).Map("", all).Finish().has_value());
  BOOST_TEST((all == Variables{{"A", "1"}}));
}

BOOST_AUTO_TEST_CASE(ARuleAcrossFieldsIsReportedAtItsKey) {
  const auto failures = [&](const char* text) {
    const DotEnv env = Parse(text);
    int low = 0;
    int high = 2;
    Binder binder(env);
    binder.Optional("LOW", low).Optional("HIGH", high);
    return Problems(Failures(binder.Check(low <= high, "HIGH", "expected at least LOW")));
  };
  BOOST_TEST(failures("LOW=1") == "");
  BOOST_TEST(failures("LOW=5\nHIGH=4") == "parse!@2:6");
  BOOST_TEST(failures("LOW=5") == "parse!@0:0");
  BOOST_TEST(failures("LOW=5\nHIGH=x") == "parse!@2:6");
}

BOOST_AUTO_TEST_CASE(ARuleThatMayHaveJudgedADefaultIsNotReported) {
  const auto failures = [&](const char* text) {
    const DotEnv env = Parse(text);
    int low = 5;
    int high = 9;
    std::string mode;
    Binder binder(env);
    binder.Required("LOW", low).Optional("HIGH", high).Optional("MODE", mode);
    binder.Check(low <= high, "HIGH", "expected more")
        .Check(mode.empty() || low == 1, "MODE", "expected none");
    return Problems(Failures(binder));
  };
  BOOST_TEST(failures("LOW=5\nHIGH=2\nMODE=m") == "parse!@2:6 parse!@3:6");
  BOOST_TEST(failures("LOW=x\nHIGH=2\nMODE=m") == "parse!@1:5");
  BOOST_TEST(failures("HIGH=2\nMODE=m") == "strict!@0:0");
}

BOOST_AUTO_TEST_CASE(ThatNoFileWasFoundIsSaidOnce) {
  const DotEnv env = Load();
  int number = 0;
  const Schema schema{.fields = {{.key = "A"}, {.key = "B"}}};
  for (const auto& errors : {Failures(Binder(env).Required("A", number).Required("B", number)),
                             Violations(env.GetSnapshot(), schema)}) {
    BOOST_TEST(Contains(errors.at(0).message, "no file was found"));
    BOOST_TEST(errors.at(1).message == "B is not set");
  }
}

BOOST_AUTO_TEST_CASE(ASecretComesFromItsFileEvenAfterAPlainLoad) {
  Write("pw", "filed\n");
  const auto outcome = [&](const char* text, const LoadOptions& options = {}) {
    const DotEnv env = Parse(text, options);
    Peer peer;
    const std::string problems = Problems(Failures(Binder(env).Group("", peer)));
    return peer.password.Reveal() + " " + peer.host + " " + problems;
  };
  BOOST_TEST(outcome("PASSWORD_FILE=pw\nHOST_FILE=pw") == "filed localhost ");
  BOOST_TEST(outcome("PASSWORD_FILE=pw\nPASSWORD=x") == " localhost parse!@1:15");
  BOOST_TEST(outcome("PASSWORD_FILE=./gone") == " localhost io!@1:15");
  variables = {{"PASSWORD_FILE", "pw"}};
  BOOST_TEST(outcome("PASSWORD=low") == "low localhost ");
  BOOST_TEST(outcome("PASSWORD=low", ServiceOptions()) == "filed localhost ");
  BOOST_TEST(outcome("", {.environment_wins = true, .overrides = {{"PASSWORD", "top"}}}) ==
             "top localhost ");
  BOOST_TEST(outcome("PASSWORD=low\nURL=${PASSWORD}", ServiceOptions()) ==
             " localhost strict!@2:5");
}

BOOST_AUTO_TEST_CASE(ASecretsFileIsReadWithinTheLimitsOfTheLoad) {
  Write("pw", std::string(2 << 20, 'x'));
  const auto problems = [&](const Limits& chosen) {
    limits = chosen;
    const DotEnv env = Parse("PASSWORD_FILE=pw");
    Peer peer;
    return RenderDiagnostics(Failures(Binder(env).Group("", peer)));
  };
  BOOST_TEST(Contains(problems({}), "max_file_size"));
  BOOST_TEST(problems({.max_file_size = 4 << 20}) == RenderDiagnostics({}));
  BOOST_TEST(
      Contains(problems({.max_file_size = 4 << 20, .max_value_size = 100}), "max_value_size"));
}

BOOST_AUTO_TEST_CASE(ACopyOfABinderGoesItsOwnWay) {
  const DotEnv env = Parse("A=1");
  int number = 0;
  Binder first(env);
  first.Required("A", number);
  Binder second = first;
  BOOST_TEST(!second.Required("B", number).Finish());
  BOOST_TEST(first.Finish().has_value());
}

BOOST_AUTO_TEST_CASE(ASecretPrintsAsTheMask) {
  std::ostringstream out;
  out << Password("zebra") << Secret<int>();
  BOOST_TEST(out.str() == "****************");
  static_assert(!std::is_convertible_v<Password, std::string>);
  const auto keys = Parse("V=a,b").Get<std::vector<Password>>("V");
  BOOST_TEST(keys.value().at(1).Reveal() == "b");
}

class Constant final : public Settings {
  tl::expected<std::optional<Setting>, Error> FindSetting(std::string_view key) const override {
    return key.ends_with("_FILE") ? std::nullopt : std::optional(Setting{.text = "same"});
  }
};

BOOST_AUTO_TEST_CASE(AProgramsOwnSettingsGiveAllButMaps) {
  const Constant settings;
  Peer peer;
  BOOST_TEST(Binder(settings).Group("DB_", peer).Finish().has_value());
  BOOST_TEST(peer.password.Reveal() == "same");
  Variables map;
  BOOST_TEST(Problems(Failures(Binder(settings).Map("M_", map))) == "strict!@0:0");
}

BOOST_AUTO_TEST_CASE(ABinderSeesALoadBetweenItsCalls) {
  DotEnv env = Parse("A_X=1");
  std::map<std::string, int> first;
  std::map<std::string, int> second;
  Binder binder(env);
  binder.Map("A_", first);
  BOOST_TEST(env.LoadString("B_Y=2").has_value());
  BOOST_TEST((binder.Map("B_", second).Finish() && second["Y"] == 2));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
