// Usage: dotenv_first_layered DIRECTORY PARENT_DEPTH

#include <dotenv/dotenv.hpp>

#include "first_run.hpp"

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const dotenv::Limits limits{.parent_depth = std::stoi(argv[2])};
  return dotenv::bench::MeasureFirstRun([&] {
    dotenv::DotEnv env(limits);
    return env.LoadLayered(argv[1], dotenv::ServiceOptions()).has_value();
  });
}
