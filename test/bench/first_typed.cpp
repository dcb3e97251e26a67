// Usage: dotenv_first_typed DIRECTORY PARENT_DEPTH

#include "first_run.hpp"
#include "typed_service.hpp"

int main(int argc, char** argv) {
  using dotenv::bench::Config;
  if (argc != 3) return 2;
  const dotenv::Limits limits{.parent_depth = std::stoi(argv[2])};
  return dotenv::bench::MeasureFirstRun([&] {
    dotenv::DotEnv env(limits);
    const auto config = dotenv::Load<Config>(env, argv[1]);
    return config && config->IsLoaded();
  });
}
