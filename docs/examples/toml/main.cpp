// Usage: toml_config FILE. Takes its settings from a TOML file, below `.env` and the environment.

#include <dotenv/typed.hpp>
#include <iostream>

#include "toml_source.hpp"

struct Config {
  int pool = 4;
  std::vector<std::string> hosts;
  std::filesystem::path data;
};

void Describe(dotenv::Binder& fields, Config& config) {
  fields.Optional("DB_POOL", config.pool, {.min = 1})
      .Optional("DB_HOSTS", config.hosts)
      .Optional("DATA_DIR", config.data);
}

int main(int argc, char** argv) {
  const char* file = argc > 1 ? argv[1] : "app.toml";
  dotenv::LoadOptions options = dotenv::RecommendedOptions();
  options.on_warning = [](const dotenv::Error& notice) { std::cerr << notice << '\n'; };
  options.sources = {{std::make_shared<TomlSource>(file), dotenv::Rank::kBelowFiles}};
  const auto config = dotenv::Load<Config>(".", options);
  if (!config) {
    std::cerr << config.error() << '\n';
    return 1;
  }
  std::cout << "pool " << config->pool << "\ndata " << config->data.string() << '\n';
  for (const std::string& host : config->hosts) std::cout << "host " << host << '\n';
}
