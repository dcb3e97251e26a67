// The program that check_flags.py runs. The variable CASE chooses how it takes its flags.

#include <dotenv/cli11.hpp>

namespace {

struct Database {
  int pool = 8;
  dotenv::Secret<std::string> password;
};

struct Config {
  std::string greeting = "hello";
  bool tls = true;
  std::vector<std::string> tags;
  std::map<std::string, int> caps;
  std::string banner;
  Database db;
  std::vector<Database> replicas;
  std::map<std::string, bool> features;
  std::string url = "https://" + std::string(150, 'x');
};

void Describe(dotenv::Binder& fields, Database& db) {
  fields
      .Optional("POOL", db.pool,
                {.help = "Connections", .min = 1, .max = 64, .deprecated = {"MAX"}})
      .Required("PASSWORD", db.password);
}

void Describe(dotenv::Binder& fields, Config& config) {
  std::string long_help;
  while (long_help.size() < 300) long_help += "so many words ";
  fields.Optional("GREETING", config.greeting, {.help = long_help, .allow_empty = true})
      .Optional("TLS", config.tls)
      .Optional("TAGS", config.tags, {.separator = ';'})
      .Optional("CAPS", config.caps)
      .Group("DB_", config.db)
      .Optional("BANNER", config.banner, {.from_file = true})
      .Group("REPLICA_", config.replicas)
      .Map("FEATURE_", config.features, {.help = long_help})
      .Optional("A_URL_WITH_A_NAME_THAT_IS_WIDER_THAN_THE_FIRST_COLUMN", config.url)
      .Ignore("COMPOSE_FILE");
}

int WithOwnApp(int argc, char** argv, const dotenv::FlagOptions& options) {
  CLI::App app;
  app.add_flag("--tls");
  const dotenv::Flags<Config> flags(app, options);
  CLI11_PARSE(app, argc, argv);
  return dotenv::Load<Config>(".", flags.Options()) ? 0 : 1;
}

int WithSubcommand(int argc, char** argv) {
  CLI::App app;
  const dotenv::Flags<Config> flags(*app.add_subcommand("serve"));
  flags.ParseOrExit(argc, argv);
  return dotenv::Load<Config>(".", flags.Options()) ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) try {
  const char* chosen = std::getenv("CASE");
  const std::string_view name = chosen != nullptr ? chosen : "";
  if (name == "collision") return WithOwnApp(argc, argv, {});
  if (name == "renamed")
    return WithOwnApp(
        argc, argv, {.prefix = "DB_", .names = {{"TLS", "--secure"}, {"--env-file", "--config"}}});
  if (name == "subcommand") return WithSubcommand(argc, argv);
  dotenv::FlagOptions options;
  if (name == "typo") options.names["GRETING"] = "--hello";
  if (name == "standard") options.names["GREETING"] = "--profile";
  std::cout << dotenv::LoadOrExit<Config>(argc, argv, dotenv::RecommendedOptions(), options).db.pool
            << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 3;
}
