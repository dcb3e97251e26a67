// Usage: dotenv_bench [BENCHMARK OPTIONS] DIRECTORY, which holds the files that compare.py writes.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdio>
#include <dotenv/dotenv.hpp>
#include <random>
#include <unordered_map>

#include "floor.hpp"

namespace {

using std::filesystem::path;

void Floor(benchmark::State& state, const std::vector<std::string>& files) {
  while (state.KeepRunning()) {
    for (const std::string& file : files)
      benchmark::DoNotOptimize(dotenv::bench::CountLines(file.c_str()));
  }
}

// Every file that a layered load looks for.
std::vector<std::string> LayersOf(const path& directory) {
  dotenv::DotEnv env;
  std::vector<std::string> files;
  if (!env.LoadLayered(directory)) return files;
  for (const dotenv::TraceEvent& event : env.GetTrace()) {
    if (event.kind == dotenv::TraceKind::kConsidered) files.push_back(event.path);
  }
  return files;
}

void Load(benchmark::State& state, const path& file) {
  while (state.KeepRunning()) {
    dotenv::DotEnv env;
    if (!env.LoadFiles({file}, {.require_files = true})) state.SkipWithError("the load failed");
  }
}

void LoadLayered(benchmark::State& state, const path& directory, int parent_depth) {
  while (state.KeepRunning()) {
    dotenv::DotEnv env({.parent_depth = parent_depth});
    if (!env.LoadLayered(directory, {.require_files = true}))
      state.SkipWithError("the load failed");
  }
}

// One iteration is one lookup. The keys come in a shuffled order, from memory of their own.
template <bool UseSnapshot>
void Lookup(benchmark::State& state, const path& file) {
  dotenv::DotEnv env;
  if (!env.LoadFiles({file}, {.require_files = true}))
    return state.SkipWithError("the load failed");
  const dotenv::Snapshot snapshot = env.GetSnapshot();
  std::unordered_map<std::string, std::string> map;
  std::vector<std::string> keys;
  for (const auto& [key, value] : snapshot.Entries()) {
    map.emplace(key, value);
    keys.emplace_back(key);
  }
  std::shuffle(keys.begin(), keys.end(), std::mt19937(1));
  while (state.KeepRunningBatch(static_cast<benchmark::IterationCount>(keys.size()))) {
    std::size_t total = 0;
    for (const std::string& key : keys) {
      total += UseSnapshot ? snapshot.Find(key).value_or("").size() : map.find(key)->second.size();
    }
    benchmark::DoNotOptimize(total);
  }
}

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (argc != 2) {
    std::fputs("Usage: dotenv_bench [BENCHMARK OPTIONS] DIRECTORY\n", stderr);
    return 2;
  }
  const path directory = std::filesystem::absolute(argv[1]);
  for (const std::string name : {"typical", "large", "huge"}) {
    const path file = directory / (name + ".env");
    benchmark::RegisterBenchmark(("floor/" + name).c_str(), Floor, std::vector{file.string()});
    benchmark::RegisterBenchmark(("load/" + name).c_str(), Load, file);
    benchmark::RegisterBenchmark(("snapshot/" + name).c_str(), Lookup<true>, file);
    benchmark::RegisterBenchmark(("unordered_map/" + name).c_str(), Lookup<false>, file);
  }
  for (const std::string parent : {"sparse", "crowded"}) {
    benchmark::RegisterBenchmark(("layered/" + parent).c_str(), LoadLayered,
                                 directory / parent / "app", 1);
  }
  benchmark::RegisterBenchmark("floor/layers", Floor, LayersOf(directory / "a/b/c/app"));
  benchmark::RegisterBenchmark("load/layers", LoadLayered, directory / "a/b/c/app",
                               dotenv::Limits().parent_depth);
  benchmark::RunSpecifiedBenchmarks();
}
