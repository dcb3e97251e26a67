// Loads and binds a described struct.

#include <algorithm>

#include "api/run_load.hpp"
#include "declared/binding.hpp"
#include "declared/secret_file.hpp"
#include "host/directory.hpp"
#include "store/file_keys.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::detail {
namespace {

using Loader = std::function<void(const LoadOptions& options)>;

// A secret field may depend on a value that depends on another such field, but not without end.
constexpr int kMostPasses = 8;

void ListSecrets(const Declarations& foreseen, LoadOptions& options) {
  declared::Claims claims(!options.case_sensitive_keys);
  claims.Add(foreseen);
  for (const Declaration& field : foreseen.fields) {
    if (!field.secret) continue;
    options.secret_keys.push_back(field.is_prefix ? field.key + "*" : field.key);
    if (!field.is_prefix && claims.LeavesFileKeyOf(field.key))
      options.file_keys.push_back(field.key);
  }
}

// A map's entries, and the fields that `Describe` declares only for some values, are known only
// after a load. True if that load should have known one of them.
bool ListLateSecrets(const Binder& binder, const Snapshot& snapshot, LoadOptions& options) {
  const store::Store& store = Access::Of(snapshot);
  const declared::Claims claims = Binding::ClaimsOf(binder, store.ignore_case);
  const std::size_t listed = options.secret_keys.size() + options.file_keys.size();
  for (const Declaration& field : Binding::DeclaredTo(binder).fields) {
    if (!field.secret || field.is_prefix) continue;
    const bool is_set = store.Winner(field.key) != nullptr || store.environment.Find(field.key);
    if (claims.LeavesFileKeyOf(field.key) && store::HasUnreadFile(snapshot, &store, field.key)) {
      options.file_keys.push_back(field.key);
    } else if (is_set && store.Secrecy().LevelOf(field.key) < secrecy::Level::kText) {
      options.secret_keys.push_back(field.key);
    }
  }
  return options.secret_keys.size() + options.file_keys.size() > listed;
}

// Less those that only say that a key failed to load, where the load has just said why.
std::vector<Error> FindingsBeyondTheLoad(const Binder& binder, const Settings& settings) {
  std::vector<Error> findings = Binding::Findings(binder);
  const Snapshot* snapshot = Access::BackingOf(settings).snapshot;
  if (snapshot == nullptr || snapshot->Ok()) return findings;
  const store::Store& store = Access::Of(*snapshot);
  std::erase_if(findings, [&](const Error& error) {
    const store::Definition* winner = store.Winner(error.key);
    return error.kind != ErrorKind::kWarning && winner != nullptr &&
           winner->state == store::State::kFailed && store.IsNew(*winner);
  });
  return findings;
}

void AddToLoad(std::vector<Error> findings, DotEnv& env) {
  Loaded& store = Access::JustLoaded(env);
  for (Error& finding : findings) {
    store.diagnostics.ok = store.diagnostics.ok && !finding.fatal;
    if (store.diagnostics.errors.size() < Access::Of(env).limits.max_errors) {
      store.diagnostics.errors.push_back(std::move(finding));
    } else {
      ++store.diagnostics.omitted_errors;
    }
  }
}

Filled LoadAndBind(Fill fill, DotEnv& env, LoadOptions options, const Loader& load) {
  const Declarations foreseen = Binding::Foresee(fill);
  ListSecrets(foreseen, options);
  const DotEnv before = env;
  for (int pass = 1;; ++pass, env = before) {
    load(options);
    const Snapshot snapshot = env.GetSnapshot();
    Binder binder = Binding::BinderFor(snapshot, foreseen);
    std::shared_ptr<void> config = fill(binder);
    if (pass < kMostPasses && ListLateSecrets(binder, snapshot, options)) continue;
    AddToLoad(FindingsBeyondTheLoad(binder, snapshot), env);
    return api::ResultOf(Access::Of(snapshot)).map([&] { return std::move(config); });
  }
}

}  // namespace

Filled LoadDeclared(Fill fill, DotEnv& env, const std::filesystem::path& directory,
                    const LoadOptions& options) {
  return LoadAndBind(fill, env, options,
                     [&](const LoadOptions& all) { env.LoadLayered(directory, all); });
}

Filled LoadDeclared(Fill fill, const std::map<std::string, std::string>& values) {
  LoadOptions options = ServiceOptions();
  // That is where HOME is looked for.
  options.environment = options.overrides = values;
  DotEnv env;
  return LoadAndBind(fill, env, options, [&](const LoadOptions& all) { env.LoadString("", all); });
}

Filled BindDeclared(Fill fill, const Settings& settings) {
  const Declarations foreseen = Binding::Foresee(fill);
  Binder binder = Binding::BinderFor(settings, foreseen);
  std::shared_ptr<void> config = fill(binder);

  const Snapshot* snapshot = Access::BackingOf(settings).snapshot;
  const LoadResult loaded =
      snapshot != nullptr ? api::ResultOf(Access::Of(*snapshot)) : LoadResult();
  LoadError failure = loaded ? LoadError() : loaded.error();
  for (Error& finding : FindingsBeyondTheLoad(binder, settings)) {
    if (finding.fatal) failure.errors.push_back(std::move(finding));
  }
  if (loaded && failure.errors.empty()) return config;
  return tl::make_unexpected(std::move(failure));
}

LiveConfig::Recipe DeclaredRecipe(Fill fill, std::filesystem::path directory, LoadOptions options) {
  return [fill, directory = std::move(directory), options = std::move(options),
          start = host::WorkingDirectory().value_or("")](DotEnv& env) {
    std::string working_directory = start;
    const host::DirectoryScope scope(working_directory);
    return LoadDeclared(fill, env, directory, options).map([&](std::shared_ptr<void> config) {
      Access::JustLoaded(env).carried = std::move(config);
    });
  };
}

std::shared_ptr<const void> CarriedBy(const Snapshot& snapshot) {
  return Access::Of(snapshot).carried;
}

}  // namespace dotenv::detail
