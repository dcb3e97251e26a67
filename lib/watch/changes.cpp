#include "watch/changes.hpp"

#include <algorithm>

#include "api/instance.hpp"
#include "base/failure.hpp"

namespace dotenv::watch {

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

}  // namespace dotenv::watch
