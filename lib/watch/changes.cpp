#include "watch/changes.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "api/instance.hpp"
#include "base/failure.hpp"
#include "dotenv/field.hpp"
#include "host/path.hpp"
#include "store/key_names.hpp"
#include "text/utf8.hpp"

namespace dotenv::watch {
namespace {

using detail::Declaration;

// The secrets that have a value and go into a field without `allow_empty`, each with such a field.
std::vector<std::pair<const store::Definition*, const Declaration*>> GuardedSecrets(
    const detail::Loaded& store) {
  std::vector<std::pair<const store::Definition*, const Declaration*>> found;
  std::set<const store::Definition*> seen;
  // A key that has a field of its own goes by that field's options.
  for (const auto& field : store.declared) {
    const store::Definition* own =
        field->kind == Declaration::Kind::kField ? Lookup(store, field->key).definition : nullptr;
    if (own != nullptr && seen.insert(own).second && !field->allow_empty)
      found.emplace_back(own, field.get());
  }
  const std::size_t own_count = found.size();
  std::vector<std::pair<const store::Definition*, const Declaration*>> secrets;
  for (std::size_t i = 0; i < found.size(); ++i) {
    const auto [definition, field] = found[i];
    for (const store::UseRecord& use : store.UsesOf(*definition)) {
      if (use.definition != base::kNoId && seen.insert(&store.definitions[use.definition]).second)
        found.emplace_back(&store.definitions[use.definition], field);
    }
    const bool is_secret = store.SourceOf(*definition).secret ||
                           definition->statement->IsEncrypted() ||
                           (i < own_count && field->sensitive);
    if (is_secret && definition->Wins() && !text::IsAllSpace(definition->value))
      secrets.push_back(found[i]);
  }
  return secrets;
}

// Whether the key, or else its `KEY_FILE`, is set to nothing. `field` is the key's own, or null.
bool IsEmptied(const store::Store& store, std::string_view key, const Declaration* field) {
  const std::string_view* value = Lookup(store, key).value;
  if (value == nullptr) value = Lookup(store, store::FileKeyOf(key)).value;
  return value != nullptr &&
         (text::IsAllSpace(*value) || (field != nullptr && field->is_list &&
                                       detail::HasOnlySeparators(*value, field->separator)));
}

// One of the files of the load's profile, or null.
const store::Source* FileOfProfile(const store::Store& store) {
  if (store.policy.profile.empty()) return nullptr;
  const std::string own = ".env." + store.policy.profile;
  for (const auto& source : store.sources) {
    const std::string_view name = host::kNativePaths.FileName(source->path);
    if (source->layer == store::Layer::kFiles && (name == own || name == own + ".local"))
      return source.get();
  }
  return nullptr;
}

}  // namespace

std::optional<Changes> Compare(const Snapshot& before, const Snapshot& after) {
  const detail::Loaded& had = detail::Access::Of(before);
  const detail::Loaded& has = detail::Access::Of(after);
  // No name of a fixed field has changed anything that the program uses.
  base::KeyIndex kept(has.ignore_case);
  for (const detail::Loaded* store : {&had, &has}) {
    for (const auto& each : store->needs_restart) {
      for (const std::string_view name : AllNamesOf(*store, each.first)) kept.Assign(name, 0);
    }
  }
  Changes changes;
  for (const auto& [key, value] : after.Entries()) {
    const auto old = before.Find(key);
    if ((!old || *old != value) && kept.Find(key) == base::kNoId)
      (old ? changes.changed : changes.added).emplace_back(has.Secrecy().ShownName(key));
  }
  for (const auto& [key, value] : before.Entries()) {
    if (!after.Find(key) && kept.Find(key) == base::kNoId)
      changes.removed.emplace_back(had.Secrecy().ShownName(key));
  }
  for (const auto& each : has.needs_restart) changes.needs_restart.push_back(each.first);
  const bool are_alike = changes.added.empty() && changes.changed.empty() &&
                         changes.removed.empty() && had.needs_restart == has.needs_restart;
  return are_alike ? std::nullopt : std::optional(std::move(changes));
}

LoadResult CheckFilesRemain(const Snapshot& before, const Snapshot& after) {
  const store::Store& had = detail::Access::Of(before);
  const store::Store& has = detail::Access::Of(after);
  // A first load passes over a working directory that it may not search, with this notice.
  for (const Error& notice : has.diagnostics.errors) {
    const auto is_in_it = [&](const auto& source) { return source->root == notice.file; };
    if (notice.notice && notice.line == 0 && !notice.file.empty() &&
        std::any_of(had.sources.begin(), had.sources.end(), is_in_it))
      return base::FailWith({.file = notice.file,
                             .kind = ErrorKind::kIo,
                             .message = notice.message,
                             .hint = notice.hint});
  }
  // A profile from a key needs no file, so the load has not missed this one.
  if (const store::Source* lost = FileOfProfile(had);
      lost != nullptr && !has.policy.profile_key.empty() &&
      has.policy.profile == had.policy.profile && FileOfProfile(has) == nullptr) {
    return base::FailWith({.file = lost->path,
                           .kind = ErrorKind::kIo,
                           .message = "This file is gone, and its profile has no other",
                           .hint = "restore it, or restart the program to go on without it"});
  }
  for (const store::Layer layer : {store::Layer::kFiles, store::Layer::kKeyDirectory}) {
    const bool remains =
        std::any_of(has.definitions.begin(), has.definitions.end(), [&](const auto& each) {
          return has.LayerOf(each) == store::Layer::kFiles || has.LayerOf(each) == layer;
        });
    if (remains) break;
    for (const store::Definition& lost : had.definitions) {
      const store::Source& source = had.SourceOf(lost);
      if (source.layer != layer || !source.is_file) continue;
      return base::FailWith(
          {.file = source.path,
           .kind = ErrorKind::kIo,
           .message = "This file is gone or empty, and no other is left to define a key",
           .hint = "restore it, or restart the program to go on without files"});
    }
  }
  return {};
}

LoadResult CheckSecretsRemain(const Snapshot& before, const Snapshot& after) {
  const detail::Loaded& had = detail::Access::Of(before);
  const detail::Loaded& has = detail::Access::Of(after);
  std::set<std::string_view> declared;
  for (const auto& field : has.declared) declared.insert(field->key);
  std::set<std::string_view> empty_files;
  for (const auto& source : has.sources) {
    if (source->is_file && text::IsAllSpace(source->text)) empty_files.insert(source->path);
  }

  LoadError failure;
  for (const auto& [old, owner] : GuardedSecrets(had)) {
    const store::Source& source = had.SourceOf(*old);
    const std::string_view name = KeyOfAlias(had, old->Key());
    const store::Candidate now = Lookup(has, name);
    if (now.value != nullptr && *now.value == old->value) continue;
    // The field may no longer be declared, as when it was a map's entry.
    const bool is_declared = declared.contains(owner->key);
    const bool is_own = text::Equals(owner->key, name, had.ignore_case);
    const bool is_emptied =
        (is_declared && IsEmptied(has, name, is_own ? owner : nullptr)) ||
        (source.layer == store::Layer::kFiles && empty_files.contains(source.path));
    if (!is_emptied && !(is_own && has.default_secrets.contains(owner->key))) continue;
    const std::string key = text::Abbreviate(old->Key());
    failure.errors.push_back(
        {.file = source.ShownPath(),
         .kind = ErrorKind::kIo,
         .message = text::Concat(
             {"The secret ", key,
              is_emptied ? " had a value here, and is now empty"
                         : " is gone, and the program's default must not stand in for it"}),
         .hint =
             "restore it, restart the program to go on without it, or give the field allow_empty",
         .key = key});
  }
  if (failure.errors.empty()) return {};
  return tl::make_unexpected(std::move(failure));
}

}  // namespace dotenv::watch
