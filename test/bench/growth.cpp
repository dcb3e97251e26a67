// With no argument: how time and memory grow with ten times the input, in every dialect.
// With a file: the peak heap of loading it.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <dotenv/dotenv.hpp>

#include "support/heap_meter.hpp"
#include "support/shapes.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

using namespace dotenv;

struct Cost {
  double seconds = 1e9;
  double bytes = 0;
};

// The best of several runs.
Cost Measure(const std::string& text, Dialect dialect) {
  Cost cost;
  for (int run = 0; run < 7; ++run) {
    const test::HeapMeter meter;
    const auto start = std::chrono::steady_clock::now();
    {
      DotEnv env({.max_file_size = std::size_t{16} << 20});
      static_cast<void>(env.LoadString(text, {.dialect = dialect}));
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    cost = {std::min(cost.seconds, elapsed.count()), static_cast<double>(meter.Peak())};
  }
  return cost;
}

void PrintGrowth() {
#ifdef __GLIBC__
  // Otherwise only the larger input gets fresh pages each time, and the ratio measures the kernel.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
#endif
  std::printf("%-28s %-22s %-22s %s\n", "ten times the input", "worst time ratio",
              "worst memory ratio", "slowest");
  for (const test::Shape& shape : test::Shapes()) {
    std::pair<double, std::string> time;
    std::pair<double, std::string> memory;
    double slowest = 0;
    for (const Dialect dialect : AllDialects()) {
      const Cost small =
          Measure(test::InDialect(shape.make(shape.full_size / 10), dialect), dialect);
      const Cost large = Measure(test::InDialect(shape.make(shape.full_size), dialect), dialect);
      time = std::max(time, {large.seconds / small.seconds, std::string(ToString(dialect))});
      memory = std::max(memory, {large.bytes / small.bytes, std::string(ToString(dialect))});
      slowest = std::max(slowest, large.seconds);
    }
    std::printf("%-28s %5.1f %-16s %5.1f %-16s %5.1f ms\n", shape.name, time.first,
                time.second.c_str(), memory.first, memory.second.c_str(), slowest * 1000);
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) {
    PrintGrowth();
    return 0;
  }
  const test::HeapMeter meter;
  if (!DotEnv().LoadFiles({argv[1]}, {.require_files = true})) return 1;
  std::printf("%zu\n", meter.Peak());
}
