// Usage: dotenv_bench [BENCHMARK OPTIONS] DIRECTORY, which holds the files that compare.py writes.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <dotenv/typed.hpp>
#include <random>
#include <unordered_map>

#include "floor.hpp"
#include "typed_service.hpp"

namespace {

using dotenv::bench::Config;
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

void Load(benchmark::State& state, const path& file, std::size_t warnings) {
  while (state.KeepRunning()) {
    dotenv::DotEnv env;
    if (!env.LoadFiles({file}, {.require_files = true}) || env.GetErrors().size() != warnings)
      state.SkipWithError("the load went wrong");
  }
}

void LoadTyped(benchmark::State& state, const path& directory, std::size_t notices) {
  while (state.KeepRunning()) {
    dotenv::DotEnv env({.parent_depth = 0});
    if (!dotenv::Load<Config>(env, directory) || env.GetErrors().size() != notices)
      state.SkipWithError("the load went wrong");
  }
}

// Each thread calls `start` once, and what that gives for each read. A read gives the port.
template <typename Start>
void RegisterRead(const std::string& name, Start start) {
  const auto read_often = [start](benchmark::State& state) {
    constexpr int kBatch = 100;
    auto read = start();
    while (state.KeepRunningBatch(kBatch)) {
      for (int i = 0; i < kBatch; ++i) benchmark::DoNotOptimize(read());
    }
  };
  benchmark::RegisterBenchmark(("read/" + name).c_str(), read_often)->Threads(1)->Threads(2);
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
    benchmark::RegisterBenchmark(("load/" + name).c_str(), Load, file, 0);
    benchmark::RegisterBenchmark(("warning/" + name).c_str(), Load,
                                 directory / (name + "-warning.env"), 1);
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
  benchmark::RegisterBenchmark("typed/plain", LoadTyped, directory / "service", 0);
  for (const std::string name : {"undefined", "misspelt"})
    benchmark::RegisterBenchmark(("typed/" + name).c_str(), LoadTyped, directory / name, 1);

  dotenv::Live<Config> live(directory / "service");
  if (!live.Reload()) return 1;
  // Until a program has had a second thread, glibc lets it count references without atomics.
  live.Watch();
  const std::atomic<const Config*> bare = live.Current().get();
  RegisterRead("bare", [&] { return [&] { return bare.load()->listen_port; }; });
  RegisterRead("Current", [&] { return [&] { return live.Current()->listen_port; }; });
  RegisterRead("Reader", [&] {
    return [reader = dotenv::Live<Config>::Reader(live)]() mutable {
      return reader.Current().listen_port;
    };
  });
#ifdef __cpp_lib_atomic_shared_ptr
  const std::atomic<std::shared_ptr<const Config>> shared = live.Current();
  RegisterRead("shared", [&] { return [&] { return shared.load()->listen_port; }; });
#endif
  benchmark::RunSpecifiedBenchmarks();
}
