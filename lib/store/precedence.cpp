#include "store/precedence.hpp"

#include <utility>

#include "store/store.hpp"

namespace dotenv::store {
namespace {

using syntax::LookupOrder;
using syntax::WhenExisting;

// A variable that wins ranks with the last load, and any other is below all the loads. Ciphertext
// is lower still, so that every other way to set the key beats it.
constexpr Rank kRankOfCiphertext{};
constexpr Rank kRankBelowLoads{.order = 1};

Rank RankAboveFiles(const Store& store) { return {store.LoadNumber(), Layer::kEnvironment}; }

Candidate LookupVariable(const Store& store, std::string_view name,
                         const EnvironmentView& environment) noexcept {
  if (const std::string_view* value = environment.Find(name)) {
    const bool wins = environment.Wins() || environment.Protects(name);
    return {KeyStatus::kEnvironment, value, nullptr,
            wins ? RankAboveFiles(store) : kRankBelowLoads};
  }
  if (environment.FindCiphertext(name) == nullptr) return {};
  return {.status = KeyStatus::kFailed, .rank = kRankOfCiphertext};
}

LookupOrder OrderOfReferences(const Store& store) {
  const syntax::DialectRules& rules = *store.policy.rules;
  if (store.environment.Wins()) return LookupOrder::kFileFirst;
  if (store.environment.ComesFirst() && rules.when_existing == WhenExisting::kStoreExisting)
    return LookupOrder::kEnvironmentFirst;
  const bool widened =
      rules.lookup == LookupOrder::kFileOnly && store.policy.references_see_environment;
  return widened ? LookupOrder::kFileFirst : rules.lookup;
}

// The copy's value, with the origin of the alias that it was made from.
Candidate AsAlias(const Store& store, const Definition& copy) noexcept {
  const std::uint32_t id = store.UsesOf(copy).front().definition;
  if (id == kNoId)
    return {KeyStatus::kEnvironment,
            &copy.value,
            nullptr,
            {RankOf(store, copy).load, Layer::kEnvironment}};
  Candidate alias = Lookup(store, store.definitions[id].Key(), id, store.environment);
  alias.value = &copy.value;
  return alias;
}

}  // namespace

Rank RankOf(const Store& store, const Definition& definition) {
  const Source& source = store.SourceOf(definition);
  return {source.memory->load_number, source.layer, definition.order};
}

Candidate Lookup(const Store& store, std::string_view key) noexcept {
  return Lookup(store, key, store.index.Find(key), store.environment);
}

Candidate Lookup(const Store& store, std::string_view key, std::uint32_t id,
                 const EnvironmentView& environment) noexcept {
  const Definition* definition = id != kNoId ? &store.definitions[id] : nullptr;
  if (definition == nullptr || definition->skipped || definition->state == State::kUnset) {
    Candidate variable = LookupVariable(store, key, environment);
    if (definition != nullptr && definition->skipped && !variable.IsCiphertext())
      variable.status = KeyStatus::kSkipped;
    return variable;
  }
  Rank rank = RankOf(store, *definition);
  if (!definition->IsStored()) return {KeyStatus::kFailed, nullptr, definition, rank};
  if (rank.layer == Layer::kAlias && definition->use_count > 0) return AsAlias(store, *definition);
  const KeyStatus status =
      rank.layer == Layer::kEnvironment ? KeyStatus::kEnvironment : KeyStatus::kStored;
  // Some dialects store a protected variable's value in place of the file's.
  if (rank.load == store.LoadNumber() && IsLeftToEnvironment(store, *definition))
    rank = RankAboveFiles(store);
  return {status, &definition->value, definition, rank};
}

Candidate LookupReference(const Store& store, std::string_view name, std::uint32_t id) {
  const syntax::DialectRules& rules = *store.policy.rules;
  const LookupOrder order = OrderOfReferences(store);
  const Definition* definition = id != kNoId ? &store.definitions[id] : nullptr;
  // No dialect's tool has the layers above the key directories, so its order leaves them first.
  if (order == LookupOrder::kEnvironmentFirst &&
      (definition == nullptr || store.LayerOf(*definition) <= Layer::kKeyDirectory)) {
    const Candidate variable = LookupVariable(store, name, store.environment);
    if (variable.Exists()) return variable;
  }
  if (definition != nullptr && store.IsNew(*definition)) {
    // The line counts even if the key ends up with no value, or with the environment's.
    if (!definition->skipped || rules.when_existing == WhenExisting::kStillVisible)
      return {KeyStatus::kStored, &definition->value, definition, RankOf(store, *definition)};
  } else if (definition != nullptr && definition->state == State::kFailed && !definition->skipped) {
    id = kNoId;  // so that a load that is tried again, once its file is mended, starts afresh
  }

  const Candidate found = Lookup(store, name, id, store.environment);
  if (found.definition != nullptr) return found;
  const bool is_hidden = order == LookupOrder::kFileOnly && found.status != KeyStatus::kSkipped;
  const bool counts_as_unset = rules.ignores_empty_variables && !store.environment.IsLayer() &&
                               found.value != nullptr && found.value->empty();
  return is_hidden || counts_as_unset ? Candidate() : found;
}

bool AreInOneLayer(const Store& store, const Candidate& a, const Candidate& b) {
  if (a.rank.load != b.rank.load || a.rank.layer != b.rank.layer) return false;
  if (a.IsVariable()) return a.IsCiphertext() == b.IsCiphertext();
  if (a.rank.layer == Layer::kFiles) return a.definition->source == b.definition->source;
  // Elsewhere, each key has a `store::Source` of its own.
  const Source& first = store.SourceOf(*a.definition);
  const Source& second = store.SourceOf(*b.definition);
  return first.root == second.root && first.place_in_layer == second.place_in_layer;
}

NamedCandidate HighestOf(const Store& store, std::span<const std::string_view> names,
                         std::string_view preferred) {
  const NamedCandidate first{Lookup(store, preferred), preferred};
  if (names.size() == 1) return first;
  NamedCandidate top = first;
  for (const std::string_view name : names) {
    const Candidate each = Lookup(store, name);
    if (each.Exists() && (!top.Exists() || each.rank.Beats(top.rank))) top = {each, name};
  }
  const auto gives_value = [&](const Candidate& each) {
    return each.Exists() && !each.IsEmpty() && AreInOneLayer(store, each, top);
  };
  if (gives_value(first)) return first;
  for (const std::string_view name : names) {
    if (const Candidate each = Lookup(store, name); gives_value(each)) return {each, name};
  }
  return top;
}

bool LosesToEarlier(const Store& store, const Definition& definition) {
  if (!store.policy.first_definition_wins || store.LayerOf(definition) >= Layer::kEnvironment)
    return false;
  const Definition* earlier = HighestBelow(store, definition);
  return earlier != nullptr && !earlier->skipped &&
         (earlier->IsStored() || (earlier->state == State::kPending && store.IsNew(*earlier)));
}

bool IsLeftToEnvironment(const Store& store, const Definition& definition) noexcept {
  return store.LayerOf(definition) < Layer::kEnvironment &&
         store.environment.Protects(definition.Key());
}

const Definition* HighestBelow(const Store& store, const Definition& definition) {
  const Rank rank = RankOf(store, definition);
  std::uint32_t id = store.index.Find(definition.Key());
  while (id != kNoId && RankOf(store, store.definitions[id]).Beats(rank))
    id = store.definitions[id].previous;
  return id != kNoId ? &store.definitions[id] : nullptr;
}

void SinkToRank(Store& store, std::uint32_t id) {
  Definition& definition = store.definitions[id];
  const Rank rank = RankOf(store, definition);
  const auto outranks_it = [&](std::uint32_t other) {
    return other != kNoId && RankOf(store, store.definitions[other]).Beats(rank);
  };
  Definition* above = &store.definitions[definition.previous];
  if (!outranks_it(definition.previous)) {
    above->shadowed = true;
    return;
  }
  store.index.Assign(definition.Key(), definition.previous);
  while (outranks_it(above->previous)) above = &store.definitions[above->previous];
  definition.previous = std::exchange(above->previous, id);
  definition.shadowed = true;
}

}  // namespace dotenv::store
