#include "api/run_load.hpp"

#include <algorithm>
#include <iterator>
#include <new>

#include "eval/merge.hpp"
#include "sources/key_files.hpp"
#include "sources/required_files.hpp"
#include "sources/top_layers.hpp"

namespace dotenv::api {
namespace {

using detail::Access;
using detail::Instance;
using detail::Loaded;

// How often a load starts again because a symlink was swapped under it.
constexpr int kMaxAttempts = 100;

std::shared_ptr<Loaded> NextStore(const Instance& instance, const LoadOptions& options) {
  auto store = std::make_shared<Loaded>(!options.case_sensitive_keys);
  store->Inherit(Access::Of(instance.snapshot));
  return store;
}

std::shared_ptr<Loaded> FailedStore(const Instance& instance, const LoadOptions& options,
                                    Error error) {
  auto store = NextStore(instance, options);
  store->errors.push_back(std::move(error));
  store->ok = false;
  return store;
}

void Collect(const sources::Provider& provider, sources::Intake& intake) {
  provider.Provide(intake);
  for (const KeyDirectory& directory : intake.Load().options.key_directories) {
    sources::KeyFiles(directory).Provide(intake);
  }
  sources::EnvironmentLayer().Provide(intake);
  sources::Overrides().Provide(intake);
}

std::shared_ptr<Loaded> BuildStore(Instance& instance, const LoadOptions& options,
                                   const sources::Provider& provider) {
  const auto environment = store::EnvironmentFor(options);
  const bool use_first = instance.first_environment && !options.environment;
  sources::StreamCache streams;
  for (int attempt = 1;; ++attempt) {
    auto store = NextStore(instance, options);
    store::Load load(options, instance.limits, *store, environment);
    sources::Intake intake(load, streams);
    Collect(provider, intake);
    std::string swapped = intake.Links().FindSwapped();
    if (swapped.empty() || attempt == kMaxAttempts) {
      sources::Accumulate(instance.dependencies, intake.TakeDependencies());
    }
    if (swapped.empty()) {
      eval::Merge(intake, use_first ? *instance.first_environment : *environment, instance.hook);
      sources::CheckRequiredFiles(intake);
      // The files that keys name are read only now.
      if (sources::Dependencies more = intake.TakeDependencies(); !more.empty()) {
        sources::Accumulate(instance.dependencies, std::move(more));
        swapped = intake.Links().FindSwapped();
      }
    }
    if (swapped.empty()) {
      load.log.Finish();
      return store;
    }
    if (attempt == kMaxAttempts) {
      return FailedStore(instance, options,
                         {.file = swapped,
                          .kind = ErrorKind::kIo,
                          .message = swapped + " was replaced during every attempt to read it",
                          .hint = "load again once the updates stop"});
    }
  }
}

}  // namespace

LoadResult RunLoad(Instance& instance, const LoadOptions& options,
                   const sources::Provider& provider) {
  std::shared_ptr<Loaded> store;
  try {
    store = BuildStore(instance, options, provider);
  } catch (const std::bad_alloc&) {
    store = FailedStore(instance, options,
                        {.kind = ErrorKind::kSecurity,
                         .message = "The load ran out of memory",
                         .hint = "lower the limits, or give the process more memory"});
  }
  instance.last_options = options;
  if (!instance.first_environment && !options.environment)
    instance.first_environment = store->environment;
  instance.snapshot = Access::Wrap(store);
  return ResultOf(*store);
}

LoadResult ResultOf(const store::Store& store) {
  if (store.ok) return {};
  LoadError failure{.omitted = store.omitted_errors};
  std::copy_if(store.errors.begin(), store.errors.end(), std::back_inserter(failure.errors),
               [](const Error& error) { return error.fatal; });
  return tl::make_unexpected(std::move(failure));
}

}  // namespace dotenv::api
