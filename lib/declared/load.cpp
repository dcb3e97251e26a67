// Loads and binds a described struct.

#include <algorithm>
#include <deque>

#include "declared/binding.hpp"
#include "declared/needs.hpp"
#include "host/directory.hpp"
#include "schema/field_names.hpp"

namespace dotenv::detail {
namespace {

using Kind = Declaration::Kind;

// A secret field may depend on a value that depends on another such field, but not without end.
constexpr int kMostPasses = 8;

// Tells the load of the fields' secrets and other names.
void ListKeys(const Outline& outline, LoadOptions& options) {
  std::deque<Schema::Field> without_file;
  std::vector<const Schema::Field*> fields;
  for (const auto& each : outline.declared) {
    if (schema::IsPattern(each->key)) continue;
    if (each->sensitive) {
      for (const std::string_view name : schema::NamesOf(*each))
        options.secret_keys.push_back(text::Concat({name, each->kind == Kind::kMap ? "*" : ""}));
    }
    if (each->kind != Kind::kField) continue;
    fields.push_back(each.get());
    if (!each->TakesFile() || outline.fields.AllowsFileSuffix(*each)) continue;
    without_file.emplace_back(*each).no_file = true;
    fields.back() = &without_file.back();
  }
  schema::AddOtherNames(fields, options);
}

// Whether a value refers to an alias that the load did not know of.
bool HasUsedAlias(const Declaration& field, const base::KeyIndex& used,
                  const LoadOptions& options) {
  const auto is_used = [&](const std::string& name) { return used.Find(name) != base::kNoId; };
  return (std::any_of(field.aliases.begin(), field.aliases.end(), is_used) ||
          std::any_of(field.deprecated.begin(), field.deprecated.end(), is_used)) &&
         !options.aliases.contains(field.key);
}

// The entries of a map or a list, and the fields that `Describe` declares only for some values, are
// known only after a load. Returns true if that load should have known more about one of them.
bool ListLateKeys(const Binding& binding, const Snapshot& snapshot, LoadOptions& options) {
  const store::Store& store = Access::Of(snapshot);
  const std::size_t listed = options.secret_keys.size();
  std::vector<const Schema::Field*> late;
  base::KeyIndex used(store.ignore_case);
  for (const store::UseRecord& use : store.uses) used.Assign(use.name, 0);
  for (const auto& field : binding.Declared()) {
    if (field->kind != Kind::kField) continue;
    if (schema::HasUnknownFile(snapshot, &store, *field) ||
        schema::HasUnknownAlias(snapshot, &store, *field) || HasUsedAlias(*field, used, options))
      late.push_back(field.get());
    // Most were listed before the load, which then need not work out what else is secret.
    if (field->sensitive && store.history.secrecy.LevelOf(field->key) < secrecy::Level::kText &&
        Lookup(store, field->key).Exists() &&
        store.Secrecy().LevelOf(field->key) < secrecy::Level::kText)
      options.secret_keys.push_back(field->key);
  }
  schema::AddOtherNames(late, options);
  return !late.empty() || options.secret_keys.size() > listed;
}

// The findings, without those that only say that a key failed to load. The load has said why.
std::vector<Error> FindingsBeyondTheLoad(const Binding& binding, const store::Store* store) {
  std::vector<Error> findings = binding.Findings();
  if (store == nullptr || store->diagnostics.ok) return findings;
  std::erase_if(findings, [&](const Error& error) {
    const store::Definition* winner = store->Winner(error.key);
    if (!store->diagnostics.unopened_files.empty() && Lookup(*store, error.key).value == nullptr)
      return error.fatal;
    return error.kind != ErrorKind::kWarning && error.kind != ErrorKind::kStrict &&
           winner != nullptr && winner->state == store::State::kFailed && store->IsNew(*winner);
  });
  return findings;
}

void ReportRestartFailure(const LoadError& failure, store::Log& log) {
  for (Error error : failure.errors) {
    error.hint = "the fixed settings keep their first values, but a restart would fail";
    log.ReportAsItIs(store::AsNotice(std::move(error)));
  }
}

// With `keeps_config`, the snapshot that `env` gets holds the struct too.
Filled LoadAndBind(Fill fill, DotEnv& env, LoadOptions options, const sources::Provider& provider,
                   bool keeps_config) {
  const Outline outline = Binding::OutlineOf(fill, !options.case_sensitive_keys);
  ListKeys(outline, options);
  std::shared_ptr<void> config;
  int pass = 1;
  LoadResult restart;  // what a restart would give, if it would change a fixed field
  FixedFields fixed(Access::Of(Access::Of(env).published), fill);
  const auto collect = [&](sources::SourceCollector& collector) {
    provider(collector);
    fixed.AddFirstValues(collector);
  };
  const auto bind = [&](sources::Load& load, const std::shared_ptr<Loaded>& store) {
    const Snapshot unfrozen = Access::Wrap(store);
    Binding binding(&unfrozen, &outline, &load.context, &fixed);
    config = binding.BindNew(fill);
    const bool must_repeat =
        ListLateKeys(binding, unfrozen, options) || (fixed.IsKeeping() && fixed.HasNewChange());
    if (must_repeat && ++pass <= kMostPasses) return false;
    ReviewLoad(load, binding.Declared(), binding.LacksKeys());
    for (Error& finding : FindingsBeyondTheLoad(binding, store.get()))
      load.log.ReportAsItIs(std::move(finding));
    if (fixed.HasNewChange() && !fixed.IsKeeping()) {
      load.log.Finish();
      restart = api::ResultOf(*store);
      return false;
    }
    if (!restart && store->diagnostics.ok) ReportRestartFailure(restart.error(), load.log);
    store->needs_restart = fixed.NeedsRestart();
    store->declared = binding.Declared();
    store->default_secrets = binding.DefaultSecrets();
    store->bound = std::make_shared<const BoundFields>(BoundFields{fill, binding.TakeBound()});
    if (keeps_config) store->bound_config = config;
    return true;
  };
  return api::RunLoad(Access::Of(env), options, collect, bind).map([&] {
    return std::move(config);
  });
}

Filled LoadLayers(Fill fill, DotEnv& env, const std::filesystem::path& directory,
                  const LoadOptions& options, bool keeps_config) {
  const auto add_layers = [&](sources::SourceCollector& collector) {
    sources::AddLayers(collector, directory, Access::Of(env).roots);
  };
  return LoadAndBind(fill, env, options, add_layers, keeps_config);
}

}  // namespace

Filled LoadDeclared(Fill fill, DotEnv& env, const std::filesystem::path& directory,
                    const LoadOptions& options) {
  return LoadLayers(fill, env, directory, options, false);
}

Filled LoadDeclared(Fill fill, const std::map<std::string, std::string>& values) {
  LoadOptions options = ServiceOptions();
  // They are the environment too, because that is where HOME is looked for.
  options.environment = options.overrides = values;
  DotEnv env;
  return LoadAndBind(
      fill, env, options, [](sources::SourceCollector&) {}, false);
}

Filled BindDeclared(Fill fill, const Settings& settings) {
  const store::Store* store = Access::StoreOf(settings);
  const Outline outline = Binding::OutlineOf(fill, store != nullptr && store->ignore_case);
  Binding binding(&settings, &outline);
  std::shared_ptr<void> config = binding.BindNew(fill);

  const LoadResult loaded = store != nullptr ? api::ResultOf(*store) : LoadResult();
  LoadError failure = loaded ? LoadError() : loaded.error();
  for (Error& finding : FindingsBeyondTheLoad(binding, store)) {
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
    return LoadLayers(fill, env, directory, options, true).map([](const std::shared_ptr<void>&) {});
  };
}

}  // namespace dotenv::detail
