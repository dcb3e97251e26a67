// Usage: dotenv_first_cli11 FILE

#include <CLI/CLI.hpp>

#include "first_run.hpp"
#include "service.hpp"

int main(int argc, char** argv) try {
  if (argc != 2) return 2;
  return dotenv::bench::MeasureFirstRun([&] {
    dotenv::bench::Service<std::string> config;
    CLI::App app;
    config.ForEachSetting([&](const std::string& key, auto& field) {
      app.add_option("--" + key, field)->envname(key);
    });
    app.set_config("--config", argv[1], "", true);
    app.parse(1, argv);
    return config.IsLoaded();
  });
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
