#include "api/run_load.hpp"

#include <algorithm>
#include <iterator>
#include <new>
#include <optional>

#include "eval/merge.hpp"
#include "store/inheritance.hpp"

namespace dotenv::api {
namespace {

using detail::Access;
using detail::Instance;
using detail::Loaded;

// How often a load starts again because a symlink was swapped under it.
constexpr int kMaxAttempts = 100;

std::shared_ptr<Loaded> FailedStore(const Instance& instance, const LoadOptions& options,
                                    Error error) {
  auto store = std::make_shared<Loaded>(
      !options.case_sensitive_keys,
      store::EnvironmentView(options, Access::Of(instance.snapshot).environment));
  store::Inherit(*store, Access::Of(instance.snapshot));
  store->diagnostics.errors.push_back(std::move(error));
  store->diagnostics.ok = false;
  return store;
}

// The last store, if nothing can read it during the load. A hook or a decryptor might.
Loaded* Lender(const Instance& instance, const LoadOptions& options) {
  Loaded* last = Access::Unshared(instance.snapshot);
  const bool may_lend = last != nullptr && !instance.hook && !options.decryptor &&
                        last->ignore_case == !options.case_sensitive_keys;
  return may_lend ? last : nullptr;
}

// Gives the path of a symlink that was swapped meanwhile, which spoils the load, or an empty one.
std::string Fill(Instance& instance, const sources::Provider& provider,
                 sources::SourceCollector& collector, bool is_last_attempt) {
  provider(collector);
  sources::AddTopLayers(collector);
  std::string swapped = collector.Links().FindSwapped();
  if (swapped.empty() || is_last_attempt) instance.dependencies.Add(collector.TakeDependencies());
  if (!swapped.empty()) return swapped;

  eval::Merge(collector, instance.hook);
  eval::ReportConflicts(collector.Load());
  sources::CheckRequiredFiles(collector);
  // The files that keys name are read only now.
  sources::Dependencies more = collector.TakeDependencies();
  if (more.empty()) return "";
  instance.dependencies.Add(std::move(more));
  return collector.Links().FindSwapped();
}

std::shared_ptr<Loaded> BuildStore(Instance& instance, const LoadOptions& options,
                                   const sources::Provider& provider) {
  const store::EnvironmentView environment(options, Access::Of(instance.snapshot).environment);
  sources::StreamCache streams;
  std::string swapped;
  for (int attempt = 1; attempt <= kMaxAttempts; ++attempt) {
    auto store = std::make_shared<Loaded>(!options.case_sensitive_keys, environment);
    store->memory->load_number = 1;
    std::optional<store::Loan> loan;
    if (Loaded* lender = Lender(instance, options)) {
      loan.emplace(*store, *lender);
    } else if (Access::HasLoaded(instance.snapshot)) {
      store::Inherit(*store, Access::Of(instance.snapshot));
    }
    store::Load load(options, instance.limits, *store);
    sources::SourceCollector collector(load, streams);
    swapped = Fill(instance, provider, collector, attempt == kMaxAttempts);
    if (!swapped.empty()) continue;
    load.log.Finish();
    if (loan) loan->Keep();
    return store;
  }
  return FailedStore(instance, options,
                     {.file = swapped,
                      .kind = ErrorKind::kIo,
                      .message = swapped + " was replaced during every attempt to read it",
                      .hint = "load again once the updates stop"});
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
  // Before anything that can throw, since the last store may have given up its keys.
  instance.snapshot = Access::Wrap(store);
  instance.last_options = options;
  return ResultOf(*store);
}

LoadResult ResultOf(const store::Store& store) {
  if (store.diagnostics.ok) return {};
  LoadError failure{.omitted = store.diagnostics.omitted_errors};
  std::copy_if(store.diagnostics.errors.begin(), store.diagnostics.errors.end(),
               std::back_inserter(failure.errors), [](const Error& error) { return error.fatal; });
  return tl::make_unexpected(std::move(failure));
}

}  // namespace dotenv::api
