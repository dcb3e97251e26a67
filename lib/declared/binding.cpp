#include "declared/binding.hpp"

#include <algorithm>

#include "base/failure.hpp"
#include "eval/merge.hpp"
#include "store/file_keys.hpp"
#include "store/inheritance.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace detail {
namespace {

using Kind = Declaration::Kind;
using store::Definition;
using store::FileKeyOf;
using store::Layer;
using store::Store;
using text::Concat;

Error NeedsALoad(std::string_view key) {
  return {.kind = ErrorKind::kStrict,
          .message = text::Abbreviate(key) + " can be bound only from a DotEnv or a Snapshot",
          .hint = "load the values into one as overrides",
          .key = text::Abbreviate(key)};
}

Error MisfitBound(std::string_view key) {
  return {.message = "The program gives " + text::Abbreviate(key) +
                     " a min or max that its field cannot hold",
          .hint = "correct its Describe; an unsigned field has no negative bound",
          .key = text::Abbreviate(key)};
}

// The error for a value that was built from `key`, if there is one.
std::optional<Error> FindStaleUse(const Store& store, const std::string& key) {
  for (const Definition& user : store.definitions) {
    if (!user.Wins() || text::Equals(user.Key(), key, store.ignore_case)) continue;
    for (const store::UseRecord& use : store.UsesOf(user)) {
      if (!text::Equals(use.name, key, store.ignore_case)) continue;
      return store.SourceOf(user).Locate(
          {.kind = ErrorKind::kStrict,
           .message = Concat({"This value uses ", key, ", but was built without the file that ",
                              FileKeyOf(key), " names"}),
           .hint = Concat({"use Load<Config>, or load with ", key, " in file_keys"})},
          user.statement->value_begin);
    }
  }
  return std::nullopt;
}

// What the key would be if the load had had it in `file_keys`. The load's last step runs again, on
// a store that has only the two winners concerned.
tl::expected<std::optional<Setting>, LoadError> FindThroughFile(const Store& loaded,
                                                                const std::string& key,
                                                                sources::LoadContext& context) {
  Store scratch(loaded.ignore_case, context.environment);
  store::InheritWinners(scratch, loaded, {key, FileKeyOf(key)});
  const LoadOptions options{.file_keys = {key}};
  sources::Load load(context, options, scratch);
  sources::SourceCollector collector(load);
  eval::Merge(collector, {});
  load.log.Finish();
  if (auto result = api::ResultOf(scratch); !result)
    return tl::make_unexpected(std::move(result.error()));

  const std::string_view* before = loaded.FindStored(key);
  const std::string_view* after = scratch.FindStored(key);
  if (after != nullptr && (before == nullptr || *before != *after)) {
    if (auto stale = FindStaleUse(loaded, key)) return base::FailWith(std::move(*stale));
  }
  auto found = scratch.FindSetting(key, scratch.environment);
  if (!found) return base::FailWith(std::move(found.error()));
  return std::move(*found);
}

// The names that some other key's value mentions. A shadowed definition counts too, so that an
// override does not turn its helpers into mistakes.
base::KeyIndex MentionedNames(const Store& store) {
  base::KeyIndex mentioned(store.ignore_case);
  for (const Definition& definition : store.definitions) {
    const auto mention = [&](std::string_view name) {
      if (!text::Equals(name, definition.Key(), store.ignore_case)) mentioned.Assign(name, 0);
    };
    for (const store::UseRecord& use : store.UsesOf(definition)) mention(use.name);
    const auto nodes = store.NodesOf(definition);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (const auto name = syntax::NameLookedUp(nodes, i)) mention(*name);
    }
  }
  return mentioned;
}

bool IgnoresCase(const Settings* settings) {
  const Store* store = settings != nullptr ? Access::StoreOf(*settings) : nullptr;
  return store != nullptr && store->ignore_case;
}

}  // namespace

Declarations Binding::CollectDeclarations(Fill fill) {
  Binding binding(nullptr);
  binding.BindNew(fill);
  return std::move(binding.declared_);
}

Binding::Binding(const Settings* settings, const Declarations& expected,
                 sources::LoadContext* context)
    : settings_(settings), fields_(IgnoresCase(settings)), context_(context) {
  for (const auto& declaration : expected) Index(*declaration);
}

std::shared_ptr<void> Binding::BindNew(Fill fill) {
  Binder binder;
  binder.settings_ = settings_;
  binder.binding_ = std::make_shared<Binding>(std::move(*this));
  std::shared_ptr<void> config = fill(binder);
  *this = std::move(Of(binder));
  return config;
}

Binding& Binding::Of(Binder& binder) {
  std::shared_ptr<Binding>& binding = binder.binding_;
  if (binding == nullptr) binding = std::make_shared<Binding>(binder.settings_);
  if (binding.use_count() > 1) binding = std::make_shared<Binding>(*binding);
  return *binding;
}

void Binding::Index(const Declaration& declaration) {
  declaration.kind == Kind::kField ? fields_.Add(declaration) : fields_.AddPrefix(declaration);
}

void Binding::Add(Declaration declaration, const Binder::Assign& assign) {
  if (!declaration.bounds_fit) errors_.push_back(MisfitBound(declaration.key));
  if (settings_ != nullptr && declaration.kind == Kind::kField) {
    const std::size_t key_size = declaration.key.size();
    return BindField(std::move(declaration), key_size, assign);
  }
  if (settings_ != nullptr && declaration.kind == Kind::kMap) {
    if (Access::StoreOf(*settings_) == nullptr)
      return errors_.push_back(NeedsALoad(declaration.key + "*"));
    for (std::string& key : KeysUnder(declaration)) {
      BindField({{.key = std::move(key),
                  .sensitive = declaration.sensitive,
                  .allow_empty = declaration.allow_empty}},
                declaration.key.size(), assign);
    }
  }
  Index(*declared_.emplace_back(std::make_shared<Declaration>(std::move(declaration))));
}

void Binding::BindField(Declaration declaration, std::size_t prefix_size,
                        const Binder::Assign& assign) {
  declaration.no_file = declaration.sensitive && !fields_.AllowsFileSuffix(declaration.key);
  const Declaration& field =
      *declared_.emplace_back(std::make_shared<Declaration>(std::move(declaration)));
  Index(field);
  const auto found = Find(field);
  if (!found) {
    errors_.insert(errors_.end(), found.error().errors.begin(), found.error().errors.end());
  } else if (const auto& setting = *found;
             setting && (!setting->text.empty() || field.allow_empty)) {
    const Mismatch expected =
        assign(std::string_view(field.key).substr(prefix_size), setting->Raw());
    if (expected && !expected->empty()) errors_.push_back(setting->Reject(field.key, *expected));
  } else if (field.required && setting) {
    errors_.push_back(setting->Reject(field.key, "expected a value, but it is empty"));
  } else if (field.required) {
    absences_.push_back(errors_.size());
    Error& absence = errors_.emplace_back(Access::DescribeAbsence(*settings_, field.key));
    if (field.TakesFile())
      absence.hint += Concat({", or name its file in ", FileKeyOf(absence.key)});
  }
}

tl::expected<std::optional<Setting>, LoadError> Binding::Find(const Declaration& field) {
  const Store* store = Access::StoreOf(*settings_);
  if (!field.TakesFile() || !store::HasUnreadFile(*settings_, store, field.key)) {
    auto found = settings_->FindSetting(field.key);
    if (!found) return base::FailWith(std::move(found.error()));
    return std::move(*found);
  }
  if (store == nullptr) return base::FailWith(NeedsALoad(FileKeyOf(field.key)));
  if (context_ != nullptr) return FindThroughFile(*store, field.key, *context_);
  if (own_context_ == nullptr) {
    own_context_ = std::make_shared<sources::LoadContext>(store->policy.limits,
                                                          Access::EnvironmentOf(*settings_));
  }
  auto found = FindThroughFile(*store, field.key, *own_context_);
  sources::DependencyScope::Add(std::exchange(own_context_->dependencies, {}));
  return found;
}

std::vector<std::string> Binding::KeysUnder(const Declaration& map) const {
  const Store& store = *Access::StoreOf(*settings_);
  const store::EnvironmentView environment = Access::EnvironmentOf(*settings_);
  std::vector<std::string_view> names = store.NameableKeys();
  // Without a prefix, the map would take in the whole environment.
  if (!map.key.empty()) {
    for (const auto& variable : environment.Raw().Variables()) names.push_back(variable.name);
  }
  std::vector<std::string> keys;
  base::KeyIndex seen(store.ignore_case);
  for (std::string_view name : names) {
    if (fields_.Reads(name)) continue;
    const std::string_view stem = KeyOfFileKey(store, name);
    if (!stem.empty() && (map.sensitive || HasSettledFileOf(store, stem))) name = stem;
    const Schema::Field* prefix = fields_.PrefixOf(name);
    const bool has_longer_prefix = prefix != nullptr && prefix->key.size() > map.key.size();
    if (name.size() > map.key.size() && text::StartsWith(name, map.key, store.ignore_case) &&
        !fields_.Reads(name) && !has_longer_prefix && seen.Assign(name, 0) == base::kNoId) {
      keys.emplace_back(name);
    }
  }
  return keys;
}

void Binding::Reject(const std::string& key, std::string_view expected) {
  // If the field failed, the rule has judged its default, and not what the user wrote.
  const auto is_about_key = [&](const Error& error) { return error.key == key; };
  if (std::any_of(errors_.begin(), errors_.end(), is_about_key)) return;
  const auto setting = settings_->FindSetting(key).value_or(std::nullopt);
  Error& error = errors_.emplace_back(setting.value_or(Setting()).Reject(key, expected));
  if (!setting) error.hint = "it is not set; define it in a file or in the environment";
}

std::vector<Error> Binding::Findings() const {
  std::vector<Error> findings = errors_;
  std::vector<std::string_view> groups;
  for (const auto& declaration : declared_) {
    if (declaration->kind == Kind::kGroup) groups.emplace_back(declaration->key);
  }
  const Store* store = settings_ != nullptr ? Access::StoreOf(*settings_) : nullptr;
  if (store == nullptr || (absences_.empty() && groups.empty())) return findings;

  const base::KeyIndex mentioned = MentionedNames(*store);
  schema::UnknownKeys unknown(*store, fields_, [&](std::string_view key) {
    return mentioned.Find(key) != base::kNoId ||
           HasSettledFileOf(*store, KeyOfFileKey(*store, key));
  });
  for (const std::size_t index : absences_) unknown.HintAtMisspelling(findings[index]);
  for (const std::string_view key : unknown.Keys()) {
    const auto is_in_group = [&](bool ignore_case) {
      return std::any_of(groups.begin(), groups.end(), [&](std::string_view prefix) {
        return text::StartsWith(key, prefix, ignore_case);
      });
    };
    if (!is_in_group(true)) continue;
    const Layer layer = store->LayerOf(unknown.DefinitionOf(key));
    const std::string_view nearest = unknown.NearestField(key);
    // A mounted directory, or a key in another case, may well be meant for another program.
    const bool is_ours =
        is_in_group(store->ignore_case) && (layer == Layer::kFiles || layer == Layer::kOverrides);
    if (!is_ours && nearest.empty()) continue;
    Error warning = unknown.Warning(key, " is not a setting of this program", nearest,
                                    "delete it, or declare a field for it");
    findings.push_back(store->policy.fails_on_warning ? store::AsFailure(std::move(warning))
                                                      : std::move(warning));
  }
  return findings;
}

}  // namespace detail

Binder& Binder::Add(detail::Declaration declaration, const Assign& assign) {
  detail::Binding::Of(*this).Add(std::move(declaration), assign);
  return *this;
}

Binder& Binder::Check(bool holds, std::string_view key, std::string_view expected) {
  if (!holds && settings_ != nullptr)
    detail::Binding::Of(*this).Reject(prefix_ + std::string(key), expected);
  return *this;
}

tl::expected<void, LoadError> Binder::Finish() const {
  LoadError failure{binding_ ? binding_->Findings() : std::vector<Error>()};
  std::erase_if(failure.errors, [](const Error& error) { return !error.fatal; });
  if (failure.errors.empty()) return {};
  return tl::make_unexpected(std::move(failure));
}

std::vector<Error> Binder::Warnings() const {
  std::vector<Error> warnings = binding_ ? binding_->Findings() : std::vector<Error>();
  std::erase_if(warnings, [](const Error& error) { return error.fatal; });
  return warnings;
}

}  // namespace dotenv
