#include "schema/field_names.hpp"

#include <algorithm>
#include <set>

#include "api/instance.hpp"
#include "eval/merge.hpp"
#include "store/inheritance.hpp"
#include "store/key_names.hpp"
#include "text/utf8.hpp"

namespace dotenv::schema {

std::vector<std::string_view> NamesOf(const Schema::Field& field) {
  std::vector<std::string_view> names{field.key};
  names.insert(names.end(), field.aliases.begin(), field.aliases.end());
  names.insert(names.end(), field.deprecated.begin(), field.deprecated.end());
  return names;
}

std::vector<std::string> NamesAndFilesOf(const Schema::Field& field) {
  const std::vector<std::string_view> own = NamesOf(field);
  std::vector<std::string> names(own.begin(), own.end());
  if (!field.TakesFile()) return names;
  for (const std::string_view name : own) names.push_back(store::FileKeyOf(name));
  return names;
}

void AppendToNames(Schema::Field& prefix, std::string_view rest) {
  prefix.key += rest;
  for (auto* names : {&prefix.aliases, &prefix.deprecated}) {
    for (std::string& name : *names) name += rest;
  }
}

void AddOtherNames(const std::vector<const Schema::Field*>& fields, LoadOptions& options) {
  std::set<std::string_view> aliases;
  for (const Schema::Field* field : fields) {
    if (field->TakesFile())
      (field->sensitive ? options.file_keys : options.plain_file_keys).push_back(field->key);
    for (const auto* names : {&field->aliases, &field->deprecated}) {
      for (const std::string& name : *names) {
        options.aliases[field->key].push_back(name);
        aliases.insert(name);
      }
    }
  }
  // A key that is also another's alias must keep its own value.
  for (const Schema::Field* field : fields) {
    if (aliases.contains(field->key)) options.aliases.try_emplace(field->key);
  }
}

bool HasUnknownAlias(const Settings& settings, const store::Store* store,
                     const Schema::Field& field) {
  if (field.aliases.empty() && field.deprecated.empty()) return false;
  const std::vector<std::string_view> names = NamesOf(field);
  const auto known =
      store != nullptr ? AllNamesOf(*store, field.key) : std::vector<std::string_view>();
  const auto is_unknown = [&](std::string_view name) {
    const auto is_it = [&](std::string_view each) {
      return text::Equals(each, name, store->ignore_case);
    };
    if (std::any_of(known.begin(), known.end(), is_it)) return false;
    const auto found = settings.FindSetting(name);
    return !found || found->has_value();
  };
  return std::any_of(names.begin() + 1, names.end(), is_unknown);
}

bool HasUnknownFile(const Settings& settings, const store::Store* store,
                    const Schema::Field& field) {
  if (!field.TakesFile()) return false;
  const std::vector<std::string_view> names = NamesOf(field);
  return std::any_of(names.begin(), names.end(), [&](std::string_view name) {
    return store::HasUnreadFile(settings, store, name);
  });
}

tl::expected<std::unique_ptr<store::Store>, LoadError> SettleAgain(const store::Store& loaded,
                                                                   const Schema::Field& field,
                                                                   sources::LoadContext& context) {
  auto scratch = std::make_unique<store::Store>(loaded.ignore_case, context.environment);
  store::InheritWinners(*scratch, loaded, NamesAndFilesOf(field));
  LoadOptions options;
  AddOtherNames({&field}, options);
  sources::Load load(context, options, *scratch);
  sources::SourceCollector collector(load);
  eval::Merge(collector, {});
  load.log.Finish();
  if (auto result = api::ResultOf(*scratch); !result)
    return tl::make_unexpected(std::move(result.error()));
  return scratch;
}

void ReportDeprecated(const store::Store& store, const Schema::Field& field,
                      std::vector<Error>& findings) {
  const auto report = [&](const std::string& name, const std::string& successor) {
    const store::Candidate found = Lookup(store, name);
    // Compose passes an empty variable for each one that it lists.
    if (!found.Exists() || (found.IsEmpty() && found.IsVariable())) return;
    Error notice = found.IsVariable() ? Error() : store.WarningAt(*found.definition, "", "");
    notice.key = text::Abbreviate(name);
    notice.message = text::Concat({found.IsVariable() ? "The environment's " : "", notice.key,
                                   " is deprecated; its new name is ", successor});
    const bool has_successor =
        Lookup(store, successor).Exists() && SpellingOf(store, successor) == successor;
    notice.hint = has_successor ? "remove it once nothing else reads it" : "rename it";
    findings.push_back(store::AsNotice(std::move(notice)));
  };
  for (const std::string& name : field.deprecated) {
    report(name, field.key);
    if (field.TakesFile()) report(store::FileKeyOf(name), store::FileKeyOf(field.key));
  }
}

}  // namespace dotenv::schema
