// Usage: dotenv_first_program_options FILE

#include <boost/program_options.hpp>
#include <fstream>

#include "first_run.hpp"
#include "service.hpp"

int main(int argc, char** argv) {
  namespace po = boost::program_options;
  if (argc != 2) return 2;
  return dotenv::bench::MeasureFirstRun([&] {
    dotenv::bench::Service<std::string> config;
    po::options_description settings;
    config.ForEachSetting(
        [&](const char* key, auto& field) { settings.add_options()(key, po::value(&field)); });
    // The first value that is stored wins.
    po::variables_map values;
    const auto if_declared = [&](const std::string& name) {
      return settings.find_nothrow(name, false) != nullptr ? name : "";
    };
    po::store(po::parse_environment(settings, if_declared), values);
    std::ifstream file(argv[1]);
    po::store(po::parse_config_file(file, settings), values);
    po::notify(values);
    return config.IsLoaded();
  });
}
