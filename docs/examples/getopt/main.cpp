// Flags from another parser than CLI11. It prints the settings that result.

#include <getopt.h>

#include <cctype>
#include <dotenv/source.hpp>
#include <dotenv/typed.hpp>
#include <iostream>

struct Config {
  std::string host = "localhost";
  int pool = 8;
};

void Describe(dotenv::Binder& fields, Config& config) {
  fields.Optional("DB_HOST", config.host).Optional("DB_POOL", config.pool, {.min = 1});
}

struct Arguments : dotenv::Source {
  std::string Name() const override { return "<command line>"; }
  tl::expected<std::vector<dotenv::SourceValue>, dotenv::Error> Read() const override {
    return values;
  }
  std::vector<dotenv::SourceValue> values;
};

std::string FlagFor(std::string key) {
  for (char& c : key) c = c == '_' ? '-' : static_cast<char>(std::tolower(c));
  return key;
}

int main(int argc, char** argv) {
  std::map<std::string, std::string> keys;  // by flag
  for (const auto& field : dotenv::SchemaOf<Config>().fields) {
    if (!field.sensitive) keys[FlagFor(field.key)] = field.key;
  }
  std::vector<option> table;
  table.reserve(keys.size() + 1);
  for (const auto& each : keys) table.push_back({each.first.c_str(), required_argument, {}, 0});
  table.push_back({});

  const auto arguments = std::make_shared<Arguments>();
  for (int index = 0, found = 0;
       (found = getopt_long(argc, argv, "", table.data(), &index)) != -1;) {
    if (found != 0) return 2;
    const std::string flag = table[static_cast<std::size_t>(index)].name;
    arguments->values.push_back({.key = keys[flag], .value = optarg, .origin = "--" + flag});
  }
  dotenv::LoadOptions options = dotenv::RecommendedOptions();
  options.sources.push_back({arguments, dotenv::Rank::kAboveEnvironment});

  dotenv::DotEnv env;
  if (const auto config = dotenv::Load<Config>(env, ".", options); !config) {
    std::cerr << config.error() << '\n';
    return 78;
  }
  std::cout << dotenv::RenderSettings<Config>(env.GetSnapshot());
}
