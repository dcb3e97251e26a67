#include "dotenv/dotenv.hpp"

#include <algorithm>
#include <iterator>
#include <new>

#include "api/instance.hpp"
#include "base/limits.hpp"
#include "eval/collector.hpp"
#include "eval/merge.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using detail::Access;
using detail::Instance;
using eval::Collector;
using store::Store;

// How often a load starts again because Kubernetes swapped a directory under it.
constexpr int kMaxAttempts = 100;

std::shared_ptr<detail::Loaded> NextStore(const Instance& instance, const LoadOptions& options) {
  auto store = std::make_shared<detail::Loaded>(!options.case_sensitive_keys);
  const Store& earlier = Access::Of(instance.snapshot);
  if (!earlier.definitions.empty()) store->Inherit(earlier);
  return store;
}

std::shared_ptr<detail::Loaded> FailedStore(const Instance& instance, const LoadOptions& options,
                                            Error error) {
  auto store = NextStore(instance, options);
  store->errors.push_back(std::move(error));
  store->ok = false;
  return store;
}

template <typename Collect>
std::shared_ptr<detail::Loaded> BuildStore(const Instance& instance, const LoadOptions& options,
                                           Collect collect) {
  const auto environment = store::EnvironmentFor(options);
  const bool use_first = instance.first_environment && !options.environment;
  const std::size_t observed = instance.observations ? instance.observations->size() : 0;
  eval::StreamCache streams;
  for (int attempt = 1;; ++attempt) {
    if (instance.observations) instance.observations->resize(observed);
    auto store = NextStore(instance, options);
    store::Load load(options, instance.limits, *store, environment);
    load.cancelled = instance.cancelled.get();
    Collector collector(load, streams, instance.observations.get());
    collect(collector);
    for (const KeyDirectory& directory : options.key_directories)
      collector.AddKeyDirectory(directory);

    const std::string swapped = collector.SwappedDirectory();
    if (swapped.empty()) {
      eval::Merge(load, use_first ? *instance.first_environment : *environment, instance.hook);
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

template <typename Collect>
LoadResult RunLoad(Instance& instance, const LoadOptions& options, Collect collect) {
  std::shared_ptr<detail::Loaded> store;
  try {
    store = BuildStore(instance, options, collect);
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
  if (store->ok) return {};

  LoadError failure{.omitted = store->omitted_errors};
  std::copy_if(store->errors.begin(), store->errors.end(), std::back_inserter(failure.errors),
               [](const Error& error) { return error.fatal; });
  return tl::make_unexpected(std::move(failure));
}

}  // namespace

DotEnv::DotEnv() : instance_(std::make_unique<Instance>()) {}
DotEnv::DotEnv(const Limits& limits) : DotEnv() { instance_->limits = base::Clamp(limits); }
DotEnv::DotEnv(const DotEnv& other)
    : Settings(other), instance_(std::make_unique<Instance>(*other.instance_)) {}
DotEnv::~DotEnv() = default;

DotEnv& DotEnv::operator=(const DotEnv& other) {
  if (this != &other) *instance_ = *other.instance_;
  return *this;
}

LoadResult DotEnv::LoadLayered(const std::filesystem::path& directory, const LoadOptions& options) {
  return RunLoad(*instance_, options,
                 [&](Collector& collector) { collector.AddLayers(directory, instance_->roots); });
}

LoadResult DotEnv::LoadFiles(const std::vector<std::filesystem::path>& files,
                             const LoadOptions& options) {
  return RunLoad(*instance_, options, [&](Collector& collector) {
    for (const std::filesystem::path& file : files) collector.AddFile(file);
  });
}

LoadResult DotEnv::LoadString(std::string_view text, const LoadOptions& options,
                              const std::filesystem::path& source_file) {
  return RunLoad(*instance_, options,
                 [&](Collector& collector) { collector.AddText(text, source_file); });
}

LoadResult DotEnv::LoadKeyDirectory(const std::filesystem::path& directory,
                                    const LoadOptions& options) {
  return LoadKeyDirectory(KeyDirectory{directory}, options);
}

LoadResult DotEnv::LoadKeyDirectory(const KeyDirectory& directory, const LoadOptions& options) {
  return RunLoad(*instance_, options,
                 [&](Collector& collector) { collector.AddKeyDirectory(directory); });
}

std::optional<std::string> DotEnv::TryGetValue(std::string_view key) const {
  const auto value = instance_->snapshot.Find(key);
  return value ? std::optional<std::string>(*value) : std::nullopt;
}

bool DotEnv::TryGetValue(std::string_view key, std::string& out) const {
  const auto value = instance_->snapshot.Find(key);
  if (value) out = *value;
  return value.has_value();
}

std::string DotEnv::GetValue(std::string_view key, std::string_view fallback) const {
  return std::string(instance_->snapshot.Find(key).value_or(fallback));
}

std::map<std::string, std::string> DotEnv::AsDictionary() const {
  std::map<std::string, std::string> dictionary;
  for (const auto& [key, value] : instance_->snapshot.Entries()) dictionary.emplace(key, value);
  return dictionary;
}

tl::expected<std::optional<Setting>, Error> DotEnv::FindSetting(std::string_view key) const {
  const Store& store = Access::Of(instance_->snapshot);
  if (instance_->last_options.environment || store.Find(key))
    return instance_->snapshot.FindSetting(key);
  const host::Environment now = host::Environment::OfProcess();
  return store.FindSetting(key, &now);
}

void DotEnv::SetSearchRoots(std::vector<SearchRoot> roots) { instance_->roots = std::move(roots); }

std::vector<SearchRoot> DotEnv::DefaultSearchRoots(const std::filesystem::path& directory,
                                                   const LoadOptions& options,
                                                   const Limits& limits) {
  std::vector<SearchRoot> roots;
  const std::string base = host::Absolute(host::ToUtf8(directory)).value_or("");
  for (const discover::Root& root :
       discover::DefaultRoots(base, options, limits.parent_depth, *store::EnvironmentFor(options),
                              host::kNativePaths)) {
    roots.emplace_back(root.kind, host::FromUtf8(root.path));
  }
  return roots;
}

void DotEnv::OnResolveSymbol(SymbolResolver hook) { instance_->hook = std::move(hook); }

void DotEnv::Clear() {
  instance_->snapshot = Snapshot();
  instance_->last_options = {};
}

const std::vector<TraceEvent>& DotEnv::GetTrace() const { return instance_->snapshot.GetTrace(); }
const std::vector<Error>& DotEnv::GetErrors() const { return instance_->snapshot.GetErrors(); }
Snapshot DotEnv::GetSnapshot() const { return instance_->snapshot; }

Explanation DotEnv::Explain(std::string_view key, ExplainOptions options) const {
  return instance_->snapshot.Explain(key, options);
}

tl::expected<void, Error> DotEnv::ExportToProcess() const {
  const auto refusal = [](std::string_view key, std::string_view reason) {
    return tl::make_unexpected(
        Error{.kind = ErrorKind::kIo,
              .message = text::Concat({"Cannot export ", text::Abbreviate(key), ": ", reason}),
              .hint = "read it with TryGetValue instead",
              .key = text::Abbreviate(key)});
  };
  const std::vector<Snapshot::Entry> entries = instance_->snapshot.Entries();
  for (const auto& [key, value] : entries) {
    if (!host::FitsEnvironment(key, value)) return refusal(key, "it holds NUL, or = in its name");
  }
  for (const auto& [key, value] : entries) {
    if (!host::SetVariable(std::string(key), std::string(value)))
      return refusal(key, "the system refused it");
  }
  return {};
}

}  // namespace dotenv
