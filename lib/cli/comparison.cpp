#include "cli/comparison.hpp"

#include <algorithm>
#include <set>

#include "text/chars.hpp"

namespace dotenv::cli {
namespace {

using namespace text;

// A dialect without multi-line values reads the lines of one as assignments.
void CollectKeysInsideSecrets(const Snapshot& snapshot, std::set<std::string_view>& keys) {
  for (const auto& [key, value] : snapshot.Entries()) {
    const std::size_t newline = value.find('\n');
    if (newline == kNpos || !snapshot.Explain(key).secret) continue;
    ForEachPiece(value.substr(newline + 1), '\n', [&](std::string_view line) {
      line = Trim(line, IsSpace);
      if (line.starts_with("export ")) line.remove_prefix(7);
      for (const char* delimiters : {"=", "=:", "=:# \t"}) {
        keys.insert(Trim(line.substr(0, line.find_first_of(delimiters)), IsSpace));
      }
    });
  }
}

std::vector<Group> GroupsFor(std::string_view key, const std::vector<Reading>& readings) {
  std::vector<Group> groups;
  for (const auto& [dialect, snapshot] : readings) {
    if (!snapshot.Ok()) continue;
    const auto value = snapshot.Find(key);
    auto group = std::find_if(groups.begin(), groups.end(),
                              [&](const Group& each) { return each.value == value; });
    if (group == groups.end()) {
      group = groups.insert(group, {{}, value ? std::optional<std::string>(*value) : std::nullopt});
    }
    group->dialects.push_back(ToString(dialect));
  }
  return groups;
}

}  // namespace

std::vector<Disagreement> FindDisagreements(const std::vector<Reading>& readings,
                                            const Snapshot& witness, bool reveal) {
  std::vector<Snapshot> snapshots{witness};
  std::vector<std::string_view> keys;
  std::set<std::string_view> seen;
  for (const Reading& reading : readings) {
    snapshots.push_back(reading.snapshot);
    for (const auto& entry : reading.snapshot.Entries()) {
      if (seen.insert(entry.first).second) keys.push_back(entry.first);
    }
  }
  std::set<std::string_view> inside_secrets;
  for (const Snapshot& snapshot : snapshots) CollectKeysInsideSecrets(snapshot, inside_secrets);

  std::vector<Disagreement> disagreements;
  for (const std::string_view key : keys) {
    Disagreement found{std::string(key), inside_secrets.contains(key), GroupsFor(key, readings)};
    if (found.groups.size() < 2) continue;
    if (found.secret && !reveal && !witness.Find(key)) found.key = kMask;
    found.secret = found.secret ||
                   std::any_of(snapshots.begin(), snapshots.end(), [key](const Snapshot& each) {
                     return each.Find(key) && each.Explain(key).secret;
                   });
    for (Group& group : found.groups) {
      if (group.value && found.secret && !reveal) group.value = kMask;
    }
    disagreements.push_back(std::move(found));
  }
  return disagreements;
}

}  // namespace dotenv::cli
