#include <dotenv/report.hpp>

#include "support/shapes.hpp"
#include "support/typed_sandbox.hpp"
#include "text/spelling.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(stray_keys, TypedSandbox)

struct Tls {
  bool enabled = false;
  int port = 443;
  std::string cert;
  Secret<std::string> phrase;
};

struct Worker {
  Tls tls;
  int pool_size = 4;
  Secret<std::string> token;
  std::string dsn;
  Variables labels;
};

void Describe(Binder& fields, Tls& tls) {
  fields.Optional("ENABLED", tls.enabled)
      .Optional("PORT", tls.port)
      .RequiredIf(tls.enabled, "PHRASE", tls.phrase);
  if (tls.enabled) fields.Required("CERT", tls.cert);
  fields.Ignore("PROXY_*").Ignore("PORTS");
}

void Describe(Binder& fields, Worker& worker) {
  fields.Group("TLS_", worker.tls)
      .Optional("WORKER_POOL_SIZE", worker.pool_size)
      .Optional("API_TOKEN", worker.token)
      .Optional("DSN", worker.dsn)
      .Map("LABEL_", worker.labels)
      .Ignore("LABEL_OF_HELM")
      .Ignore("LABEL_K8S_*");
}

BOOST_AUTO_TEST_CASE(ASlipIsToldFromAnotherWord) {
  const auto is_slip = [](std::string_view key, std::string_view name) {
    return text::SlipFinder({name}).Find(key) == name;
  };
  const Variables slips{
      {"DB_HOTS", "DB_HOST"},           {"db-host", "DB_HOST"}, {"DBHOST", "DB_HOST"},
      {"BD_HOST", "DB_HOST"},           {"API_KY", "API_KEY"},  {"DB_PASSWD", "DB_PASSWORD"},
      {"DATABASE_URI", "DATABASE_URL"}, {"prot", "PORT"}};
  for (const auto& [key, name] : slips) BOOST_TEST(is_slip(key, name), key);
  const Variables others{
      {"DB_PORT", "DB_HOST"},           {"DB2_HOST", "DB_HOST"},
      {"DD_HOST", "DB_HOST"},           {"APP_URL", "API_URL"},
      {"POOL_MIN", "POOL_MAX"},         {"PUID", "PGID"},
      {"MINTIMEOUT", "MAXTIMEOUT"},     {"HTTPS_PORT", "HTTP_PORT"},
      {"INTERNAL_URL", "EXTERNAL_URL"}, {std::string(200, 'A'), std::string(199, 'A')}};
  for (const auto& [key, name] : others) BOOST_TEST(!is_slip(key, name), key);
}

BOOST_AUTO_TEST_CASE(ASlipForAFieldThatIsNotSetGetsANotice) {
  Worker worker;
  BOOST_TEST(LoadInto(worker, Numbered("OTHER_@=x\n", 500) + "WORKER_POOL_SIZ=9") ==
             "notice@501:1");
  BOOST_TEST((worker.pool_size == 4 && Contains(Said(), "did you mean WORKER_POOL_SIZE?")));
  for (const char* text : {"worker_pool_size=9\nWORKER_POOL_SIZE=", "API_TOKN_FILE=f"})
    BOOST_TEST(LoadInto(worker, text) == "notice@1:1", text);
  for (const char* text : {"WORKER_POOL_SIZ=9\nWORKER_POOL_SIZE=2",
                           "WORKER_POOL_SIZ=", "WORKER_POOL_SIZ=9\nA=$WORKER_POOL_SIZ"})
    BOOST_TEST(LoadInto(worker, text) == "", text);

  options.key_directories = {{.path = "keys", .secret = true}};
  for (const char* name : {"keys/api-token", "keys/tls.phrase"}) {
    Write(name, "zebra");
    BOOST_TEST(LoadInto(worker, "") == "notice@1:1");
    BOOST_TEST((Contains(Said(), "did you mean") && Lacks(Log(env), "zebra")));
    std::filesystem::remove(name);
  }
}

BOOST_AUTO_TEST_CASE(InAGroupOnlyASlipStopsTheLoad) {
  Worker worker;
  BOOST_TEST(LoadInto(worker, "TLS_ENABLED=false\nTLS_CERT=c") == "notice@2:1");
  BOOST_TEST(LoadInto(worker, "TLS_ENABLE=true") == "warning!@1:1");
  BOOST_TEST(LoadInto(worker, "TLS_PORT=1\nTLS_PROT=2") == "warning!@2:1");
  BOOST_TEST(LoadInto(worker, "TLS_PORT_FILE=f") == "warning!@1:1");
}

BOOST_AUTO_TEST_CASE(RequiredIfKeepsItsKeyKnown) {
  Worker worker;
  BOOST_TEST(LoadInto(worker, "TLS_PHRASE=p") == "");
  BOOST_TEST(env.Explain("TLS_PHRASE").secret);
  BOOST_TEST(LoadInto(worker, "TLS_ENABLED=true\nTLS_CERT=c") == "strict!@0:0");
  BOOST_TEST(env.GetErrors().at(0).key == "TLS_PHRASE");
}

BOOST_AUTO_TEST_CASE(WhatIsIgnoredGetsNoFindingFromTheStructOrItsSchemas) {
  Worker worker;
  BOOST_TEST(
      LoadInto(worker, "TLS_PORTS=x\nTLS_PROXY_A=x\nLABEL_A=1\nLABEL_OF_HELM=x\nLABEL_K8S_A=x") ==
      "");
  BOOST_TEST((worker.labels == Variables{{"A", "1"}}));
  Write("example", RenderExample<Worker>());
  for (const Schema& schema : {SchemaOf<Worker>(), Schema::Load("example").value()})
    BOOST_TEST(Problems(Violations(env.GetSnapshot(), schema)) == "");
  BOOST_TEST(!Parse(Read("example")).TryGetValue("TLS_PORTS"));
}

BOOST_AUTO_TEST_CASE(AFileKeyThatNothingReadsIsPointedAt) {
  Worker worker;
  variables = {{"DSN_FILE", "f"}, {"DB_PASSWORD_FILE", "f"}};
  BOOST_TEST(LoadInto(worker, "") == "notice@0:0");
  BOOST_TEST(Contains(Said(), "DSN_FILE is set, but is read only for a key that is in file_keys"));
  for (const char* text : {"DSN=pg://app:${DB_PASSWORD}@db", "DSN=${DB_PASSWORD:?}",
                           "DSN=x\nAPI_TOKEN=$DB_PASSWORD"}) {
    BOOST_TEST(Contains(LoadInto(worker, text), "strict!"));
    BOOST_TEST(Contains(Said(), "DB_PASSWORD_FILE is set"));
  }
  BOOST_TEST(Contains(env.Get<std::string>("DB_PASSWORD").error().hint, "file_keys"));
  const Schema schema{.fields = {{.key = "DB_PASSWORD"}}};
  BOOST_TEST(Contains(Violations(Parse("").GetSnapshot(), schema).at(0).hint, "file_keys"));
  BOOST_TEST(Lacks(env.Get<std::string>("OTHER").error().hint, "file_keys"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
