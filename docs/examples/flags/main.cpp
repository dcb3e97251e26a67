#include <dotenv/cli11.hpp>

struct Config {
  std::string name = "app";
  std::uint16_t port = 80;
  dotenv::Secret<std::string> database_url;
};

void Describe(dotenv::Binder& fields, Config& config) {
  fields.Optional("APP_NAME", config.name)
      .Optional("PORT", config.port, {.help = "Where to listen", .min = 1})
      .Required("DATABASE_URL", config.database_url);
}

int main(int argc, char** argv) {
  const Config config = dotenv::LoadOrExit<Config>(argc, argv);
  std::cout << config.name << " listens on " << config.port << '\n';
}
