// Declarations that collections of structs, and new field options, must leave alone.

#include <dotenv/typed.hpp>
#include <memory>
#include <optional>
#include <vector>

#include "../d87e31f/expect.hpp"

struct Host {
  std::string name;
};

// Its copy constructor is declared, but does not compile.
struct Plugins {
  std::vector<std::unique_ptr<int>> loaded;
};

template <>
struct dotenv::Converter<Plugins> {
  static Converted<Plugins> Convert(const RawValue& value) {
    Plugins plugins;
    plugins.loaded.resize(value.text.size());
    return plugins;
  }
};

struct Config {
  std::vector<Host> pair;
  Plugins plugins;
  std::map<std::string, std::optional<long>> limits;
};

void Describe(dotenv::Binder& fields, std::vector<Host>& pair) {
  pair.resize(2);
  fields.Required("MAIN", pair[0].name).Optional("SPARE", pair[1].name);
}

void Describe(dotenv::Binder& fields, Config& config) {
  fields.Group("HOST_", config.pair)
      .Optional("PLUGINS", config.plugins)
      .Map("LIMIT_", config.limits, dotenv::FieldOptions<int>{.max = 9});
}

int main() {
  return compat::Run([] {
    const auto config =
        dotenv::LoadFromMap<Config>({{"HOST_MAIN", "a"}, {"PLUGINS", "xy"}, {"LIMIT_A", "3"}});
    EXPECT(config && config->pair.at(0).name == "a" && config->plugins.loaded.size() == 2);
    EXPECT(config->limits.at("A") == 3);
    std::string (*const render)() = &dotenv::RenderExample<Config>;
    EXPECT(compat::Has(render(), "\nHOST_SPARE="));
  });
}
