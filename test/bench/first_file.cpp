// Usage: dotenv_first_file FILE

#include <dotenv/dotenv.hpp>

#include "first_run.hpp"

int main(int argc, char** argv) {
  return dotenv::bench::MeasureFirstRun(
      [&] { return argc == 2 && dotenv::DotEnv().LoadFiles({argv[1]}, {.require_files = true}); });
}
