#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "api/instance.hpp"
#include "declared/bound_field.hpp"

namespace dotenv::detail {

/// Keeps the first values of the fixed fields through one reload. The first pass binds what a
/// restart would. If that shows a change, the load starts again with the first values above all
/// layers. The snapshot, and each value that refers to such a key, then agree with the struct.
class FixedFields {
 public:
  /// `published` is the load that is to be replaced. It counts only if it
  /// has bound the same kind of struct.
  FixedFields(const Loaded& published, Fill fill);

  /// The field as it was first bound, or null.
  const BoundField* First(const std::string& key) const;
  /// Whether the published struct has this map too.
  bool HasMap(const Declaration& map) const { return maps_.contains(map.key); }
  /// What follows the map's prefix in the keys of its first entries.
  std::vector<std::string> FirstEntries(const Declaration& map) const;

  /// Notes whether the field differs from its first value. Returns true if it must get that value.
  bool Compare(const BoundField& now);
  /// Whether a change has been found since the last `AddFirstValues`.
  bool HasNewChange() const { return needs_restart_.size() > added_; }
  void AddFirstValues(sources::SourceCollector& collector);
  /// Whether this pass has such values, and so is no longer what a restart would load.
  bool IsKeeping() const { return added_ > 0; }

  /// Each key, with the text that a restart would give it.
  const std::map<std::string, std::string>& NeedsRestart() const { return needs_restart_; }

 private:
  std::set<std::string> maps_;
  std::map<std::string, BoundField> first_;
  std::map<std::string, std::string> needs_restart_;
  std::size_t added_ = 0;
};

}  // namespace dotenv::detail
