#include <dotenv/typed.hpp>
#include <iostream>

struct Config {
  std::string name = "app";
  std::uint16_t port = 80;
  dotenv::Secret<std::string> database_url;  // prints as ********
};

void Describe(dotenv::Binder& fields, Config& config) {
  fields.Optional("APP_NAME", config.name)
      .Optional("PORT", config.port, {.min = 1})
      .Required("DATABASE_URL", config.database_url);  // or DATABASE_URL_FILE
}

int main() {
  dotenv::LoadOptions options = dotenv::RecommendedOptions();  // the environment, then the files
  options.on_warning = [](const dotenv::Error& notice) { std::cerr << notice << '\n'; };
  const auto config = dotenv::Load<Config>(".", options);
  if (!config) {
    std::cerr << config.error() << '\n';  // every error, with file:line:column and a hint
    return 1;
  }
  std::cout << config->name << " listens on " << config->port << '\n';
}
