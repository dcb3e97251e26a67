// Usage: dotenv_growth [WORD]. How time and memory grow with ten times the input, and with repeated
// loads. With a word, only the rows that have it. It fails if a ratio is over its limit.
//        dotenv_growth --heap FILE. The peak heap of loading it.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <dotenv/dotenv.hpp>
#include <fstream>
#include <random>
#include <stdexcept>

#include "entry_points.hpp"
#include "support/heap_meter.hpp"
#include "support/shapes.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

using namespace dotenv;
using bench::Work;

constexpr double kMostGrowth = 15;
constexpr double kMostForRepeat = 3;

struct Cost {
  double seconds = 0;
  double bytes = 0;
};

struct Growth {
  double time = 0;
  double memory = 0;
  double seconds = 0;  // of the larger
};

double SecondsOf(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  if (!work()) throw std::runtime_error("the call failed");
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Cost Measure(const Work& work) {
  const test::HeapMeter meter;
  const double seconds = SecondsOf(work);
  return {seconds, static_cast<double>(meter.Peak())};
}

// The two take turns, so that a busy moment slows both. Times are medians, and memory a mean.
Growth OverPairs(std::size_t pairs,
                 const std::function<std::pair<Cost, Cost>(std::size_t pair)>& measure_both) {
  std::vector<Growth> all;
  while (all.size() < pairs) {
    const auto [small, large] = measure_both(all.size());
    all.push_back({large.seconds / small.seconds, large.bytes / small.bytes, large.seconds});
  }
  const auto median = [&](double Growth::*figure) {
    std::sort(all.begin(), all.end(),
              [&](const Growth& a, const Growth& b) { return a.*figure < b.*figure; });
    return all[pairs / 2].*figure;
  };
  double memory = 0;
  for (const Growth& each : all) memory += each.memory / static_cast<double>(pairs);
  return {median(&Growth::time), memory, median(&Growth::seconds)};
}

// The worst of each figure over the dialects.
Growth OfShape(const test::Shape& shape) {
  Growth worst;
  for (const Dialect dialect : AllDialects()) {
    const auto load = [&](std::size_t size) -> Work {
      return [dialect, text = test::InDialect(shape.make(size), dialect)] {
        DotEnv env({.max_file_size = std::size_t{16} << 20});
        // Many shapes are errors.
        return env.LoadString(text, {.dialect = dialect}) || !env.GetErrors().empty();
      };
    };
    const Work small = load(shape.full_size / 10);
    const Work large = load(shape.full_size);
    const Growth growth = OverPairs(15, [&](std::size_t) {
      return std::pair{Measure(small), Measure(large)};
    });
    worst = {std::max(worst.time, growth.time), std::max(worst.memory, growth.memory),
             std::max(worst.seconds, growth.seconds)};
  }
  return worst;
}

// The sizes span a doubling. At any one size, a vector that doubles grows by 8 times or by 16.
Growth OfEntryPoint(const bench::EntryPoint& entry) {
  constexpr std::size_t kPairs = 9;
  return OverPairs(kPairs, [&](std::size_t pair) {
    const std::size_t tenth = entry.full_size / 10 * (2 * kPairs - pair) / (2 * kPairs);
    const Cost small = Measure(entry.prepare(tenth));
    return std::pair(small, Measure(entry.prepare(10 * tenth)));
  });
}

// The mean time of 30 more loads of a file into one object, and the peak heap, over the first's.
Growth OfRepeats(bool changes) {
  constexpr int kRepeats = 30;
  const std::string keys = test::Numbered("KEY_@=value-@\n", 20'000);
  return OverPairs(5, [&](std::size_t) {
#ifdef __GLIBC__
    malloc_trim(0);  // a program's first load has no spare pages either
#endif
    const test::HeapMeter meter;
    DotEnv env;
    const auto load = [&](int turn) {
      std::ofstream(".env") << keys << "TURN=" << (changes ? turn : 0);
      return SecondsOf([&] { return env.LoadFiles({".env"}).has_value(); });
    };
    const Cost first{load(0), static_cast<double>(meter.Peak())};
    double seconds = 0;
    for (int turn = 1; turn <= kRepeats; ++turn) seconds += load(turn);
    return std::pair(first, Cost{seconds / kRepeats, static_cast<double>(meter.Peak())});
  });
}

bool PrintGrowth(std::string_view word) {
  bool is_within_limits = true;
  const auto heading = [](const char* text) {
    std::printf("\n%-36s %6s %7s %10s\n", text, "time", "memory", "slowest");
  };
  const auto row = [&](std::string_view name, double limit, const auto& measure) {
    if (name.find(word) == std::string_view::npos) return;
    std::printf("%-36s ", std::string(name).c_str());
    std::fflush(stdout);
    const Growth growth = measure();
    std::printf("%6.1f %7.1f %7.1f ms\n", growth.time, growth.memory, growth.seconds * 1000);
    is_within_limits = is_within_limits && std::max(growth.time, growth.memory) <= limit;
  };
  heading("a later load over the first");
  row("the same file again", kMostForRepeat, [] { return OfRepeats(false); });
  row("the file again with a changed line", kMostForRepeat, [] { return OfRepeats(true); });
#ifdef __GLIBC__
  // Otherwise only the larger input gets fresh pages each time, and the ratio measures the kernel.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
#endif
  heading("a shape, in its worst dialect");
  for (const test::Shape& shape : test::Shapes())
    row(shape.name, kMostGrowth, [&] { return OfShape(shape); });
  heading("an entry point");
  for (const bench::EntryPoint& entry : bench::EntryPoints())
    row(entry.name, kMostGrowth, [&] { return OfEntryPoint(entry); });
  return is_within_limits;
}

}  // namespace

int main(int argc, char** argv) {
  namespace fs = std::filesystem;
  if (argc == 3) {
    const test::HeapMeter meter;
    if (!DotEnv().LoadFiles({argv[2]}, {.require_files = true})) return 1;
    std::printf("%zu\n", meter.Peak());
    return 0;
  }
  const fs::path scratch =
      fs::temp_directory_path() / ("dotenv-growth-" + std::to_string(std::random_device()()));
  fs::create_directory(scratch);
  fs::current_path(scratch);
  bool is_within_limits = false;
  try {
    is_within_limits = PrintGrowth(argc == 2 ? argv[1] : "");
  } catch (const std::exception& error) {
    std::printf("%s\n", error.what());
  }
  fs::current_path(scratch.parent_path());
  fs::remove_all(scratch);
  return is_within_limits ? 0 : 1;
}
