// A declared struct beyond quick_start.cpp, as the docs quote it. Run it in docs/examples/shop.

#include <dotenv/report.hpp>
#include <dotenv/typed.hpp>
#include <iostream>

using namespace std::chrono_literals;

struct Database {
  std::string host = "localhost";
  int pool = 8;
  dotenv::Secret<std::string> password;
};

struct Tls {
  bool enabled = false;
  std::filesystem::path cert;
};

struct Peer {
  std::string host;
  int port = 7000;
};

struct Cache {
  std::filesystem::path folder = "data";
  std::filesystem::path index;
  std::chrono::seconds lifetime = 5min;
  std::vector<std::string> skipped;
};

struct Config {
  std::chrono::milliseconds timeout{500};
  dotenv::ByteSize upload_limit{1 << 20};
  Database db;
  Tls tls;
  Cache cache;
  std::vector<Peer> peers;
  std::map<std::string, Peer> shards;
  std::optional<Peer> mail;
};

void Describe(dotenv::Binder& fields, Tls& tls) {
  fields.Optional("ENABLED", tls.enabled)
      .RequiredIf(tls.enabled, "CERT", tls.cert)
      .Ignore("PROXY_*");  // the proxy reads TLS_PROXY_CERT from the same file
}

void Describe(dotenv::Binder& fields, Database& db) {
  fields.Optional("HOST", db.host)
      .Optional("POOL", db.pool, {.min = 1, .max = 64, .deprecated = {"CONNECTIONS"}})
      .Warn(db.pool <= 32, "POOL", "the server may refuse so many connections")
      .Required("PASSWORD", db.password);
}

void Describe(dotenv::Binder& fields, Peer& peer) {
  fields.Required("HOST", peer.host).Optional("PORT", peer.port);
}

void Describe(dotenv::Binder& fields, Cache& cache) {
  fields.Optional("LIFETIME", cache.lifetime, {.unit = 1s})
      .Optional("SKIPPED", cache.skipped, {.separator = ':'})
      .Optional("FOLDER", cache.folder);
  cache.index = cache.folder / "index";  // a default that follows another setting
  fields.Optional("INDEX", cache.index);
}

void Describe(dotenv::Binder& fields, Config& config) {
  fields.Optional("REQUEST_TIMEOUT", config.timeout)
      .Optional("UPLOAD_LIMIT", config.upload_limit)
      .Group("DB_", config.db)
      .Group("TLS_", config.tls)
      .Group("CACHE_", config.cache);
  fields.Group("PEER_", config.peers);    // PEER_0_HOST, PEER_1_HOST
  fields.Group("SHARD_", config.shards);  // SHARD_EU_HOST makes the entry EU
  fields.Group("SMTP_", config.mail);     // empty unless SMTP_HOST or SMTP_PORT is set
}

int main() {
  dotenv::LoadOptions options = dotenv::RecommendedOptions();
  options.on_warning = [](const dotenv::Error& notice) { std::cerr << notice << '\n'; };
  dotenv::DotEnv env({.max_file_size = 4 << 20});
  const auto config = dotenv::Load<Config>(env, ".", options);
  std::cerr << dotenv::RenderTrace(env.GetSnapshot(), {.brief = true});  // files and problems
  if (!config) return 1;
  std::cerr << dotenv::RenderSettings<Config>(env.GetSnapshot());

  const auto for_test = dotenv::LoadFromMap<Config>({{"DB_POOL", "2"}, {"DB_PASSWORD", "x"}});
  if (!for_test) return 1;
  std::cout << "pool of " << for_test->db.pool << ", password " << config->db.password << '\n';

  std::cout << dotenv::RenderExample<Config>({.comment_optional = true});
  dotenv::Live<Config> live(".", options);
  if (!live.Reload()) return 1;
  const auto bound = dotenv::Bind<Config>(live.CurrentSnapshot());
  if (!bound || bound->timeout != live.Current()->timeout) return 1;
  thread_local dotenv::Live<Config>::Reader reader(live);
  const Config& current = reader.Current();  // valid until this reader's next call
  std::cout << "a timeout of " << current.timeout.count() << " ms\n";
  std::cout << dotenv::SchemaOf<Config>().fields.size() << " fields\n";
}
