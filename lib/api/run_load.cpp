// The course of one load: collect, merge, bind, and then freeze the store.

#include <new>
#include <optional>

#include "api/instance.hpp"
#include "eval/merge.hpp"
#include "sources/profiles.hpp"
#include "store/inheritance.hpp"

namespace dotenv::api {
namespace {

using detail::Access;
using detail::Instance;
using detail::Loaded;

// How often a load may start again because a symlink was swapped under it.
constexpr int kMostSwaps = 100;

class Loader {
 public:
  Loader(const Instance& instance, const LoadOptions& options, const sources::Provider& provider,
         const BindStep& bind)
      : context(instance.limits, {options, Access::Of(instance.snapshot).environment}),
        instance_(instance),
        options_(options),
        provider_(provider),
        bind_(bind) {
    context.rehearsal = instance.rehearsal;
    context.listings = instance.listings;
  }

  std::shared_ptr<Loaded> Run() {
    try {
      for (int swaps = 0; swaps < kMostSwaps;) {
        if (auto store = Attempt()) return store;
        if (swapped_.empty()) continue;
        ++swaps;
        context.links = {};
        context.command_results.clear();
        context.keys_of_layers.clear();
      }
      return Failed({.file = swapped_,
                     .kind = ErrorKind::kIo,
                     .message = swapped_ + " was replaced during every attempt to read it",
                     .hint = "load again once the updates stop"});
    } catch (const std::bad_alloc&) {
      return Failed({.kind = ErrorKind::kSecurity,
                     .message = "The load ran out of memory",
                     .hint = "lower the limits, or give the process more memory"});
    }
  }

  sources::LoadContext context;

 private:
  // Gives null if the load must start again.
  std::shared_ptr<Loaded> Attempt() {
    const auto named_profile =
        sources::UsesProfileKey(options_) ? std::optional(FindProfile()) : std::nullopt;
    context.dependencies.clear();
    auto store = NewStore();
    std::optional<store::Loan> loan;
    if (Loaded* lender = Lender()) {
      loan.emplace(*store, *lender);
    } else {
      store::Inherit(*store, Access::Of(instance_.snapshot));
    }
    sources::Load load(context, options_, *store);
    if (named_profile) {
      store->policy.profile_key = options_.profile_key;
      store->policy.profile = *named_profile;
    }
    if (!sources::ReadOwnSources(load)) {
      load.log.Finish();
      return store;
    }
    sources::SourceCollector collector(load);
    Collect(collector);
    if (WasLinkSwapped() || HasFoundKeys(collector)) return nullptr;

    const std::size_t collected = context.dependencies.size();
    eval::Merge(collector, instance_.hook);
    if (HasFoundKeys(collector)) return nullptr;
    collector.CurrentUnsealer().keys.Withhold(*store, load.log);
    eval::ReportConflicts(load);
    sources::CheckRequiredFiles(collector);
    if (named_profile) sources::CheckProfileKey(load);
    if (!bind_) {
      for (Error& notice : eval::FindUnparsedVariables(*store)) load.log.Report(std::move(notice));
    } else if (!bind_(load, store)) {
      return nullptr;
    }
    // Secrets' files and private keys are read only during evaluation.
    if (context.dependencies.size() > collected && WasLinkSwapped()) return nullptr;
    load.log.Finish();
    if (loan) loan->Keep();
    return store;
  }

  void Collect(sources::SourceCollector& collector) const {
    sources::AddOwnSources(collector, Rank::kBelowFiles);
    provider_(collector);
    sources::AddTopLayers(collector);
    collector.CurrentLoad().DeclareCollectedKeys();
  }

  // From a load with no profile. Its other values are not made, since the profile may replace a
  // command that must not run. Its errors are left for the real load to find.
  std::string FindProfile() {
    const auto store = NewStore();
    store::Inherit(*store, Access::Of(instance_.snapshot));
    sources::Load load(context, options_, *store);
    if (!sources::ReadOwnSources(load)) return "";
    sources::SourceCollector collector(load);
    Collect(collector);
    eval::Merge(collector, instance_.hook, options_.profile_key);
    return HasFoundKeys(collector) ? FindProfile()
                                   : sources::ProfileIn(*store, options_.profile_key);
  }

  // Whether something could not be decrypted, and the layers give a private key that was not tried.
  bool HasFoundKeys(sources::SourceCollector& collector) {
    return collector.CurrentUnsealer().HasFailed() &&
           sources::NoteKeysOfLayers(collector.CurrentLoad().store, context);
  }

  bool WasLinkSwapped() {
    swapped_ = context.links.FindSwapped();
    return !swapped_.empty();
  }

  std::shared_ptr<Loaded> NewStore() const {
    return std::make_shared<Loaded>(!options_.case_sensitive_keys, context.environment);
  }

  // The last store, if nothing can read it during the load. The program's own code might.
  Loaded* Lender() const {
    Loaded* last = Access::Unshared(instance_.snapshot);
    const bool calls_program = instance_.hook || options_.decryptor || !options_.sources.empty() ||
                               options_.declare_keys || bind_;
    const bool may_lend =
        last != nullptr && !calls_program && last->ignore_case == !options_.case_sensitive_keys;
    return may_lend ? last : nullptr;
  }

  // A store with the earlier keys alone, and this error.
  std::shared_ptr<Loaded> Failed(Error error) const {
    auto store = NewStore();
    store::Inherit(*store, Access::Of(instance_.snapshot));
    store->policy.limits = context.limits;
    store->diagnostics = {.errors = {std::move(error)}, .ok = false};
    return store;
  }

  const Instance& instance_;
  const LoadOptions& options_;
  const sources::Provider& provider_;
  const BindStep& bind_;
  std::string swapped_;  // the link that spoilt the last attempt, if one did
};

}  // namespace

LoadResult RunLoad(Instance& instance, const LoadOptions& options,
                   const sources::Provider& provider, const BindStep& bind) {
  Loader loader(instance, options, provider, bind);
  try {
    // Nothing may throw between these two calls, since the last store may have given up its keys.
    instance.snapshot = Access::Wrap(loader.Run());
  } catch (...) {
    // An edit of one of the files may be what cures the hook's exception.
    instance.dependencies.Add(std::move(loader.context.dependencies));
    throw;
  }
  instance.last_options = options;
  instance.dependencies.Add(std::move(loader.context.dependencies));
  // A copy, because the callback may load again.
  const Snapshot loaded = instance.snapshot;
  for (const Error& error : loaded.GetErrors()) {
    if (!error.fatal && options.on_warning) options.on_warning(error);
  }
  if (options.on_load) options.on_load(loaded);
  return ResultOf(Access::Of(loaded));
}

LoadResult ResultOf(const store::Store& store) {
  if (store.diagnostics.ok) return {};
  LoadError failure{store.diagnostics.errors, store.diagnostics.omitted_errors};
  std::erase_if(failure.errors, [](const Error& error) { return !error.fatal; });
  return tl::make_unexpected(std::move(failure));
}

}  // namespace dotenv::api
