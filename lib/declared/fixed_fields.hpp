#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "api/instance.hpp"
#include "declared/bound_field.hpp"

namespace dotenv::detail {

/// Keeps the first values of the fixed fields through one reload. If binding shows that some have
/// changed, the load starts again with their first values above all layers. The snapshot, and each
/// value that refers to such a key, then agree with the struct.
class FixedFields {
 public:
  /// `published` is the load that is to be replaced, and must outlive this. It counts only if it
  /// has bound the same kind of struct.
  FixedFields(const Loaded& published, Fill fill);

  /// The field as it was first bound, or null.
  const BoundField* First(const std::string& key) const;
  /// Whether the published struct has this map too.
  bool HasMap(const Declaration& map) const;
  /// What follows the map's prefix in the keys of its first entries.
  std::vector<std::string> FirstEntries(const Declaration& map) const;

  /// Compares what the field would be now with its first value. `findings` are those of binding it.
  void Compare(const BoundField& now, const std::vector<Error>& findings);
  /// Whether a change has been found since the last `AddFirstValues`.
  bool MustLoadAgain() const { return needs_restart_.size() > added_; }
  void AddFirstValues(sources::SourceCollector& collector);

  /// Each key, with the text that a restart would give it.
  const std::map<std::string, std::string>& NeedsRestart() const { return needs_restart_; }
  /// For the new values that a restart would refuse.
  const std::vector<Error>& Notices() const { return notices_; }

 private:
  const Loaded& published_;
  std::map<std::string, BoundField> first_;
  std::map<std::string, std::string> needs_restart_;
  std::vector<Error> notices_;
  std::size_t added_ = 0;
};

}  // namespace dotenv::detail
