#include "watch/changes.hpp"

#include "api/instance.hpp"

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

}  // namespace dotenv::watch
