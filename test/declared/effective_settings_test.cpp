#include <nlohmann/json.hpp>

#include "support/typed_sandbox.hpp"

namespace dotenv::test {

struct Shown {
  static inline int made = 0;

  int instance = ++made;
  std::chrono::seconds wait{5};
  bool tls = false;
  Secret<std::string> login{"okapi"};
  Secret<std::string> spare;
  std::string url;
  std::string header;
  std::map<std::string, int> quotas{{"FREE", 1}};
};

void Describe(Binder& fields, Shown& all) {
  fields.Optional("INSTANCE", all.instance)
      .Optional("WAIT", all.wait, {.aliases = {"DELAY"}, .unit = std::chrono::minutes(1)})
      .Optional("TLS", all.tls)
      .Optional("LOGIN", all.login)
      .Optional("SPARE", all.spare)
      .Optional("URL", all.url);
  all.header = "as " + all.login.Reveal();
  fields.Optional("HEADER", all.header).Map("QUOTA_", all.quotas);
}

BOOST_FIXTURE_TEST_SUITE(effective_settings, TypedSandbox)

BOOST_AUTO_TEST_CASE(EachFieldHasItsValueInTheStructAndItsOrigin) {
  Shown got;
  variables = {{"TLS", "on"}, {"LOGIN", "zebra"}};
  BOOST_TEST(LoadInto(got, "DELAY=2\nURL=x${LOGIN}\nQUOTA_PAID=9\nSPARE=\nOTHER=1") == "");
  const std::string table = RenderSettings<Shown>(env.GetSnapshot(), {.relative = true});
  BOOST_TEST(Contains(table, "\nINSTANCE    " + std::to_string(got.instance) + " "));
  BOOST_TEST(table.substr(table.find("WAIT")) == R"(WAIT        2m        .env:1, as DELAY
TLS         true      environment
LOGIN       ********  environment
SPARE       ""        default
URL         ********  .env:2
HEADER      ********  default
QUOTA_PAID  9         .env:3
QUOTA_FREE  1         default
)");
}

BOOST_AUTO_TEST_CASE(ALoadThatKnewNoSecretsIsMaskedToo) {
  const std::string table =
      RenderSettings<Shown>(Parse("LOGIN=zebra\nURL=x${LOGIN}\nTLS=zebra").GetSnapshot());
  BOOST_TEST(Lacks(table, "zebra"));
  BOOST_TEST(Contains(table, "TLS         (no value)"));
  BOOST_TEST(
      Contains(RenderSettings<Shown>(Parse("").GetSnapshot()), "LOGIN       ********  default"));
}

BOOST_AUTO_TEST_CASE(AValueStaysTextInBothFormats) {
  const Snapshot snapshot = Parse("\nURL=\"a\\nb\"").GetSnapshot();
  BOOST_TEST(Contains(RenderSettings<Shown>(snapshot), "a\\nb"));
  const auto settings = nlohmann::json::parse(
      RenderSettings<Shown>(snapshot, {.format = ReportFormat::kJson}))["settings"];
  BOOST_TEST(settings[1]["status"] == "default");
  BOOST_TEST((settings[5]["value"] == "a\nb" && settings[5]["origin"]["line"] == 2));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
