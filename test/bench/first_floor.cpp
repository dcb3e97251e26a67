// Usage: dotenv_first_floor FILE...

#include "first_run.hpp"
#include "floor.hpp"

int main(int argc, char** argv) {
  return dotenv::bench::MeasureFirstRun([&] {
    std::size_t lines = 0;
    for (int i = 1; i < argc; ++i) lines += dotenv::bench::CountLines(argv[i]);
    return lines > 0;
  });
}
