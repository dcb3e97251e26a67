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
  double seconds = 0;
  double bytes = 0;
};

Cost Measure(const std::string& text, Dialect dialect) {
  const test::HeapMeter meter;
  const auto start = std::chrono::steady_clock::now();
  static_cast<void>(
      DotEnv({.max_file_size = std::size_t{16} << 20}).LoadString(text, {.dialect = dialect}));
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  return {elapsed.count(), static_cast<double>(meter.Peak())};
}

// The two sizes take turns, so that a busy moment slows both. The pair with the median ratio
// counts.
std::pair<Cost, Cost> MeasureBoth(const test::Shape& shape, Dialect dialect) {
  const std::string small = test::InDialect(shape.make(shape.full_size / 10), dialect);
  const std::string large = test::InDialect(shape.make(shape.full_size), dialect);
  std::vector<std::pair<Cost, Cost>> pairs(15);
  for (auto& pair : pairs) pair = {Measure(small, dialect), Measure(large, dialect)};
  std::sort(pairs.begin(), pairs.end(), [](const auto& a, const auto& b) {
    return a.second.seconds / a.first.seconds < b.second.seconds / b.first.seconds;
  });
  return pairs[pairs.size() / 2];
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
      const auto [small, large] = MeasureBoth(shape, dialect);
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
