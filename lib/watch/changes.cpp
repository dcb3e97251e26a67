#include "watch/changes.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "api/instance.hpp"
#include "base/failure.hpp"
#include "dotenv/field.hpp"
#include "text/utf8.hpp"

namespace dotenv::watch {
namespace {

bool IsBlankText(std::string_view text) { return text::Trim(text, text::IsSpace).empty(); }

}  // namespace

Changes Compare(const Snapshot& before, const Snapshot& after) {
  const auto name = [](const Snapshot& snapshot, std::string_view key) {
    return detail::Access::Of(snapshot).Secrecy().ShownName(key);
  };
  Changes changes;
  for (const auto& [key, value] : after.Entries()) {
    const auto old = before.Find(key);
    if (!old || *old != value)
      (old ? changes.changed : changes.added).emplace_back(name(after, key));
  }
  for (const auto& entry : before.Entries()) {
    if (!after.Find(entry.first)) changes.removed.emplace_back(name(before, entry.first));
  }
  return changes;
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
  for (const store::Layer layer : {store::Layer::kFiles, store::Layer::kKeyDirectory}) {
    const bool remains = std::any_of(has.definitions.begin(), has.definitions.end(),
                                     [&](const auto& each) { return has.LayerOf(each) <= layer; });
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
  std::map<std::string_view, const detail::Declaration*> fields;
  for (const auto& field : has.declared) fields.emplace(field->key, field.get());
  std::set<std::string_view> empty_files;
  for (const auto& source : has.sources) {
    if (source->is_file && IsBlankText(source->text)) empty_files.insert(source->path);
  }

  LoadError failure;
  for (const auto& field : had.declared) {
    if (field->kind != detail::Declaration::Kind::kField || field->allow_empty) continue;
    const store::Candidate old = Lookup(had, field->key);
    if (old.definition == nullptr || old.value == nullptr || IsBlankText(*old.value)) continue;
    const store::Source& source = had.SourceOf(*old.definition);
    if (!field->sensitive && !source.secret) continue;
    const store::Candidate now = Lookup(has, field->key);
    if (now.value != nullptr && *now.value == *old.value) continue;
    const auto successor = fields.find(field->key);
    const bool is_emptied = now.value != nullptr && IsBlankText(*now.value);
    // A field that is no longer declared, or a map's entry, may go with its file.
    const bool is_lost =
        successor != fields.end() && (is_emptied || successor->second->keeps_default);
    const bool is_truncated =
        source.layer == store::Layer::kFiles && empty_files.contains(source.path);
    if (!is_lost && !is_truncated) continue;
    const std::string key = text::Abbreviate(field->key);
    Error error{
        .file = source.ShownPath(),
        .kind = ErrorKind::kIo,
        .message =
            text::Concat({"The secret ", key,
                          is_emptied || is_truncated
                              ? " had a value, and has been emptied"
                              : " is gone, and the program's default must not stand in for it"}),
        .hint =
            "restore it, restart the program to go on without it, or give the field allow_empty",
        .key = key};
    if (is_emptied && now.definition != nullptr)
      error = has.SourceOf(*now.definition)
                  .Locate(std::move(error), now.definition->statement->value_begin);
    failure.errors.push_back(std::move(error));
  }
  if (failure.errors.empty()) return {};
  return tl::make_unexpected(std::move(failure));
}

}  // namespace dotenv::watch
