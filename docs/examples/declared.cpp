// A declared struct beyond quick_start.cpp, as the docs quote it. Run it in docs/examples/shop.

#include <dotenv/report.hpp>
#include <dotenv/typed.hpp>
#include <iostream>

struct Database {
  std::string host = "localhost";
  int pool = 8;
  dotenv::Secret<std::string> password;
};

struct Config {
  std::chrono::milliseconds timeout{500};
  dotenv::ByteSize upload_limit{1 << 20};
  Database db;
};

void Describe(dotenv::Binder& fields, Database& db) {
  fields.Optional("HOST", db.host)
      .Optional("POOL", db.pool, {.min = 1, .max = 64})
      .Required("PASSWORD", db.password);
}

void Describe(dotenv::Binder& fields, Config& config) {
  fields.Optional("REQUEST_TIMEOUT", config.timeout)
      .Optional("UPLOAD_LIMIT", config.upload_limit)
      .Group("DB_", config.db);
}

int main() {
  dotenv::DotEnv env({.parent_depth = 0});
  const auto config = dotenv::Load<Config>(env);
  std::cerr << dotenv::RenderTrace(env.GetSnapshot(), {.brief = true});  // files and problems
  if (!config) return 1;

  const auto for_test = dotenv::LoadFromMap<Config>({{"DB_POOL", "2"}, {"DB_PASSWORD", "x"}});
  if (!for_test) return 1;
  std::cout << "pool of " << for_test->db.pool << ", password " << config->db.password << '\n';

  std::cout << dotenv::RenderExample<Config>();
  dotenv::Live<Config> live;
  if (!live.Reload()) return 1;
  const auto bound = dotenv::Bind<Config>(live.CurrentSnapshot());
  if (!bound || bound->timeout != live.Current()->timeout) return 1;
  std::cout << dotenv::SchemaOf<Config>().fields.size() << " fields\n";
}
