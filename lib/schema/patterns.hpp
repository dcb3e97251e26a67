#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dotenv/check.hpp"
#include "schema/field_index.hpp"

// Finds the entries of lists and maps among a load's names, for a struct and for an example file
// alike. In a pattern, `{N}` stands for a number, `{NAME}` for a name, and a final `*` for the
// rest.
namespace dotenv::schema {

inline constexpr std::string_view kIndexPlaceholder = "{N}";
inline constexpr std::string_view kNamePlaceholder = "{NAME}";
/// How deep lists and maps may nest. It ends the description of a struct that holds its own kind.
inline constexpr int kMostPlaceholders = 4;

/// What stands before the first placeholder, or all of a key that has none.
std::string_view StemOf(std::string_view pattern);
inline bool IsPattern(std::string_view key) { return StemOf(key).size() < key.size(); }
/// Whether it has placeholders, each with `_` after it, and not too many.
bool IsValidPattern(std::string_view pattern);
/// With `entry` for the first placeholder of each of its names.
void FillIn(Schema::Field& pattern, std::string_view entry);
/// A key that it stands for, such as PEER_0_HOST.
std::string SampleOf(std::string_view pattern);
/// Adds the patterns of all the names by which the field, or a key under the prefix, can be set.
void AddPatternsOf(const Schema::Field& field, bool is_prefix, std::vector<std::string>& patterns);

/// One item of a list, or one member of a map.
struct Entry {
  std::string name{};
  std::string_view key{};  ///< one that names it
  bool is_set = false;     ///< not all of its keys are empty
};

struct Entries {
  std::vector<Entry> entries{};  ///< in rising order
  /// For a gap in a list's numbers, after which no entry counts as set, or for a key that two of a
  /// map's entries would read.
  std::optional<Error> fault{};
};

/// The keys and variables that a load has.
class KnownNames {
 public:
  /// For a store that is evaluated, and that outlives this.
  KnownNames(const store::Store& store, store::EnvironmentView environment);
  /// For a load that has no values yet, so that every name counts as set.
  KnownNames(std::vector<std::string_view> keys, const std::vector<std::string_view>& variables,
             bool ignore_case);

  bool IgnoresCase() const { return ignore_case_; }
  /// Whether some name that matches one of the patterns has a value.
  bool HasValueFor(const std::vector<std::string>& patterns) const;
  /// What stands for the patterns' first placeholder. A name that `fields` gives
  /// to something else makes no entry.
  Entries EntriesOf(const std::vector<std::string>& patterns, const FieldIndex& fields) const;
  /// What follows the prefix, or an alias of it, in the names that no other field has.
  std::vector<std::string> RestsUnder(const Schema::Field& prefix, const FieldIndex& fields) const;

 private:
  void Sort();
  std::optional<Error> CutAtGap(std::string_view stem, std::vector<Entry>& entries) const;
  Error FaultOf(std::string_view key, std::string_view complaint, std::string hint) const;
  std::vector<std::string_view> Under(std::string_view stem) const;
  bool IsSet(std::string_view name) const;

  const store::Store* store_ = nullptr;
  store::EnvironmentView environment_;
  bool ignore_case_;
  std::vector<std::string_view> names_;  // the keys, and then the variables
  std::size_t key_count_;
  std::vector<std::size_t> sorted_;  // indexes of `names_`, by the names in upper case
};

}  // namespace dotenv::schema
