#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <tuple>

#include "dotenv/explanation.hpp"

// The one owner of the question which definition or variable gives a key its value.
namespace dotenv::store {

struct Definition;
struct Store;
class EnvironmentView;

/// The layers of one load, in rising priority. Outside `kFiles` every value is literal. The
/// three that are named for their place hold the program's own sources.
enum class Layer : std::uint8_t {
  kBelowFiles,
  kFiles,
  kAboveFiles,
  kKeyDirectory,
  kEnvironment,
  kAboveEnvironment,
  kOverrides,
  kKept,      ///< the first value of a fixed field, in a reload
  kIndirect,  ///< the content of the file that a `KEY_FILE` names, once that has beaten `KEY`
  kAlias,     ///< a copy of the value of an alias that has won; `Lookup` gives the alias's origin
};

/// The higher rank wins: first the later load, then the higher layer, then the later definition.
struct Rank {
  std::uint64_t load = 0;  ///< from 1; 0 for a variable that is below every load
  Layer layer = Layer::kFiles;
  std::uint32_t order = 0;

  bool Beats(const Rank& other) const {
    return std::tie(load, layer, order) > std::tie(other.load, other.layer, other.order);
  }
};

Rank RankOf(const Store& store, const Definition& definition);

/// What a name stands for.
struct Candidate {
  /// `kFailed` also stands for a definition that is unknown or not evaluated yet, and for a
  /// variable that holds ciphertext.
  KeyStatus status = KeyStatus::kUndefined;
  const std::string_view* value = nullptr;  ///< null if there is none
  const Definition* definition = nullptr;   ///< null for a variable that no definition copies
  Rank rank{};

  bool Exists() const { return value != nullptr || status == KeyStatus::kFailed; }
  bool IsEmpty() const { return value != nullptr && value->empty(); }
  bool IsCiphertext() const { return status == KeyStatus::kFailed && definition == nullptr; }
  bool IsVariable() const { return definition == nullptr || rank.layer == Layer::kEnvironment; }
};

/// The key's value, origin and status. Every getter and every explanation asks this.
Candidate Lookup(const Store& store, std::string_view key) noexcept;
/// The same with other variables, or as if the definition `id` were the key's highest. `id` may be
/// `kNoId`.
Candidate Lookup(const Store& store, std::string_view key, std::uint32_t id,
                 const EnvironmentView& environment) noexcept;
/// The same for a reference, for which a dialect's tool may have rules of its own.
Candidate LookupReference(const Store& store, std::string_view name, std::uint32_t id);

/// Whether two names for one key are set side by side: in one file, one key directory, one
/// source, the environment or the overrides. Neither of them then beats the other.
bool AreInOneLayer(const Store& store, const Candidate& a, const Candidate& b);

struct NamedCandidate : Candidate {
  std::string_view name{};
};

/// Of several names for one key, the one that gives its value. Within the highest layer an empty
/// value makes way for another, and `preferred` goes first. That is also the result if none is set.
NamedCandidate HighestOf(const Store& store, std::span<const std::string_view> names,
                         std::string_view preferred);

// These three are for a load that is adding a definition to the store's index.

/// Whether `first_definition_wins` discards it.
bool LosesToEarlier(const Store& store, const Definition& definition);
/// Whether `do_not_override_existing` leaves its key to the environment.
bool IsLeftToEnvironment(const Store& store, const Definition& definition) noexcept;
/// The key's highest definition that does not outrank it, or null.
const Definition* HighestBelow(const Store& store, const Definition& definition);

/// Moves a definition that was just put on top of its key's others down to where its rank belongs.
void SinkToRank(Store& store, std::uint32_t id);

}  // namespace dotenv::store
