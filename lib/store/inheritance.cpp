#include "store/inheritance.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "store/secrecy_facts.hpp"

namespace dotenv::store {
namespace {

// The winners in the order of `ForEachWinner`. Following links is quicker than that function's
// lookups when most keys are shadowed.
std::vector<std::uint32_t> WinnersOf(const Store& store) {
  std::vector<std::uint32_t> by_first(store.definitions.size(), kNoId);
  for (const Definition& definition : store.definitions) {
    if (!definition.Wins()) continue;
    std::uint32_t first = store.IdOf(definition);
    while (store.definitions[first].previous != kNoId) first = store.definitions[first].previous;
    by_first[first] = store.IdOf(definition);
  }
  std::vector<std::uint32_t> winners;
  winners.reserve(store.index.Size());
  for (const std::uint32_t id : by_first) {
    if (id != kNoId) winners.push_back(id);
  }
  return winners;
}

// Chooses which of a store's definitions the next load's store keeps.
class Selection {
 public:
  explicit Selection(const Store& store)
      : store_(store),
        fates_(store.definitions.size(), Fate::kForgotten),
        winners_(WinnersOf(store)) {
    for (const std::uint32_t winner : winners_) JudgeKey(winner);
    KeepWhatIsUsed();
  }

  // The ids to keep, grouped by key, with each key's lowest definition first.
  std::vector<std::uint32_t> Kept() const {
    std::vector<std::uint32_t> kept;
    kept.reserve(winners_.size());
    for (const std::uint32_t winner : winners_) {
      const auto first = static_cast<std::ptrdiff_t>(kept.size());
      for (auto id = winner; id != kNoId; id = store_.definitions[id].previous) {
        if (fates_[id] == Fate::kKept) kept.push_back(id);
      }
      std::reverse(kept.begin() + first, kept.end());
    }
    return kept;
  }

  // Records in the ledger what made the discarded definitions secret.
  void RememberTheRest(secrecy::Ledger& ledger) const {
    std::vector<std::uint32_t> with_values;
    std::vector<std::uint32_t> with_places;
    for (std::uint32_t id = 0; id < fates_.size(); ++id) {
      if (fates_[id] <= Fate::kReplaced) with_values.push_back(id);
      if (fates_[id] <= Fate::kRestated) with_places.push_back(id);
    }
    RememberSecrecy(store_, with_values, with_places, ledger);
  }

 private:
  enum class Fate : std::uint8_t {
    kForgotten,
    // A later reading of its source has the key...
    kReplaced,  // with another value
    kRestated,  // with the same value, but in a text that has changed elsewhere
    kRepeated,  // and nothing has changed
    kKept,
  };

  void JudgeKey(std::uint32_t winner) {
    std::size_t count = 0;
    for (auto id = winner; id != kNoId && count < kMostInheritedDefinitions;
         id = store_.definitions[id].previous) {
      fates_[id] = Judge(store_.definitions[id], winner);
      ++count;
    }
  }

  Fate Judge(const Definition& definition, std::uint32_t winner) {
    const Source& source = store_.SourceOf(definition);
    Fate fate = Fate::kKept;
    for (auto id = winner; id != store_.IdOf(definition); id = store_.definitions[id].previous) {
      const Definition& later = store_.definitions[id];
      const Likeness likeness = Compare(definition.source, later.source);
      if (likeness == Likeness::kUnrelated) continue;
      const bool is_same = SayTheSame(definition, later);
      if (is_same && likeness == Likeness::kSameText &&
          definition.statement->begin == later.statement->begin) {
        return Fate::kRepeated;
      }
      if (source.text.size() > kLargestSourceWithHistory && fate != Fate::kRestated)
        fate = is_same ? Fate::kRestated : Fate::kReplaced;
    }
    return fate;
  }

  enum class Likeness : std::uint8_t { kUnrelated, kOtherText, kSameText };

  // Two sources are related if different loads read them from one place.
  Likeness Compare(std::uint32_t earlier_id, std::uint32_t later_id) {
    const Source& earlier = *store_.sources[earlier_id];
    const Source& later = *store_.sources[later_id];
    if (earlier.memory == later.memory) return Likeness::kUnrelated;
    const auto [known, is_new] = likenesses_.try_emplace({earlier_id, later_id});
    if (is_new && earlier.path == later.path)
      known->second = earlier.text == later.text ? Likeness::kSameText : Likeness::kOtherText;
    return known->second;
  }

  // Whether the two agree in everything that secrecy depends on.
  bool SayTheSame(const Definition& a, const Definition& b) const {
    const auto same_use = [](const UseRecord& x, const UseRecord& y) {
      return x.name == y.name && x.value == y.value && x.kind == y.kind &&
             x.only_tested == y.only_tested;
    };
    const Source& source = store_.SourceOf(a);
    const auto uses = store_.UsesOf(a);
    return a.state == b.state && a.evaluated == b.evaluated && a.Key() == b.Key() &&
           a.statement->seal == b.statement->seal &&
           a.statement->node_count == b.statement->node_count &&
           source.secret == store_.SourceOf(b).secret && source.implied.empty() &&
           store_.ValueOrText(a) == store_.ValueOrText(b) &&
           store_.WrittenText(a) == store_.WrittenText(b) && a.use_count == b.use_count &&
           std::equal(uses.begin(), uses.end(), store_.UsesOf(b).begin(), same_use);
  }

  void KeepWhatIsUsed() {
    std::vector<std::uint32_t> users;
    for (std::uint32_t id = 0; id < fates_.size(); ++id) {
      if (fates_[id] == Fate::kKept && store_.definitions[id].use_count > 0) users.push_back(id);
    }
    while (!users.empty()) {
      const Definition& user = store_.definitions[users.back()];
      users.pop_back();
      for (const UseRecord& use : store_.UsesOf(user)) {
        if (use.definition == kNoId || fates_[use.definition] == Fate::kForgotten) continue;
        if (std::exchange(fates_[use.definition], Fate::kKept) != Fate::kKept)
          users.push_back(use.definition);
      }
    }
  }

  const Store& store_;
  std::vector<Fate> fates_;
  std::vector<std::uint32_t> winners_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Likeness> likenesses_;
};

// Copies the sources that the heir's definitions still need, in their order.
void InheritSources(Store& heir, const Store& earlier) {
  std::vector<std::uint32_t> new_ids(earlier.sources.size(), kNoId);
  for (const Definition& definition : heir.definitions) new_ids[definition.source] = 0;
  for (std::size_t id = 0; id < new_ids.size(); ++id) {
    if (new_ids[id] == kNoId) continue;
    new_ids[id] = static_cast<std::uint32_t>(heir.sources.size());
    heir.sources.push_back(earlier.sources[id]);
  }
  for (Definition& definition : heir.definitions) definition.source = new_ids[definition.source];
}

void BindAfresh(Store& store) {
  for (Definition& definition : store.definitions) {
    definition.shadowed = false;
    store.Bind(store.IdOf(definition));
  }
}

// The ids are as `Selection::Kept` gives them: key by key, with each key's winner last.
void InheritDefinitions(Store& heir, const Store& earlier, const std::vector<std::uint32_t>& ids) {
  std::vector<std::uint32_t> new_ids(earlier.definitions.size(), kNoId);
  std::uint32_t previous = kNoId;
  heir.definitions.reserve(ids.size());
  for (const std::uint32_t id : ids) {
    new_ids[id] = static_cast<std::uint32_t>(heir.definitions.size());
    Definition& definition = heir.definitions.emplace_back(earlier.definitions[id]);
    const auto uses = earlier.UsesOf(definition);
    definition.previous = std::exchange(previous, definition.shadowed ? new_ids[id] : kNoId);
    definition.first_use = static_cast<std::uint32_t>(heir.uses.size());
    heir.uses.insert(heir.uses.end(), uses.begin(), uses.end());
  }
  for (UseRecord& use : heir.uses) {
    if (use.definition != kNoId) use.definition = new_ids[use.definition];
  }
  InheritSources(heir, earlier);
  if (heir.ignore_case != earlier.ignore_case) return BindAfresh(heir);
  heir.index = earlier.index.Renumbered([&](std::uint32_t id) {
    return std::pair(heir.definitions[new_ids[id]].Key(), new_ids[id]);
  });
}

// These tables are on the heap, not in a load's arena, so they can pass from store to store.
void GiveEmptyTables(Store& store) {
  store.index = base::KeyIndex(store.ignore_case);
  store.definitions = base::Table<Definition>();
  store.uses = base::Table<UseRecord>();
  store.sources.clear();
}

void MoveKeys(Store& from, Store& to) {
  to.index = std::move(from.index);
  to.definitions = std::move(from.definitions);
  to.uses = std::move(from.uses);
  to.sources = std::move(from.sources);
  to.history = std::move(from.history);
}

void RememberFiles(const Store& store, History& history) {
  for (std::size_t id = store.first_new_source; id < store.sources.size(); ++id) {
    if (store.sources[id]->HasLines()) history.files.insert(store.sources[id]->path);
  }
}

void BeginLoad(Store& heir, const Store& earlier) {
  heir.memory->load_number = earlier.LoadNumber() + 1;
  heir.first_new_definition = static_cast<std::uint32_t>(heir.definitions.size());
  heir.first_new_source = static_cast<std::uint32_t>(heir.sources.size());
}

// An estimate of the memory that the last load added.
std::size_t BytesOfLastLoad(const Store& store) {
  std::size_t bytes = store.memory->arena.Size() + store.NewDefinitions().size_bytes();
  for (std::size_t id = store.first_new_source; id < store.sources.size(); ++id)
    bytes += sizeof(Source) + store.sources[id]->text.size();
  return bytes;
}

// Rebuilds the index from the definitions' links. It allocates nothing, since the index has held
// more keys before.
void RebuildIndex(Store& store) {
  for (Definition& definition : store.definitions) definition.shadowed = false;
  for (const Definition& definition : store.definitions) {
    if (definition.previous != kNoId) store.definitions[definition.previous].shadowed = true;
  }
  store.index.Clear();
  for (const Definition& definition : store.definitions) {
    if (definition.Wins()) store.index.Assign(definition.Key(), store.IdOf(definition));
  }
}

}  // namespace

void Inherit(Store& heir, const Store& earlier) {
  heir.history = earlier.history;
  RememberFiles(earlier, heir.history);
  if (!earlier.definitions.empty()) {
    const Selection selection(earlier);
    selection.RememberTheRest(heir.history.secrecy);
    GiveEmptyTables(heir);
    InheritDefinitions(heir, earlier, selection.Kept());
  }
  BeginLoad(heir, earlier);
}

void InheritWinners(Store& heir, const Store& earlier, std::span<const std::string> keys) {
  for (const std::string_view key : keys) {
    if (const Definition* winner = earlier.Winner(key)) heir.definitions.push_back(*winner);
  }
  for (Definition& definition : heir.definitions) definition.first_use = definition.use_count = 0;
  InheritSources(heir, earlier);
  BindAfresh(heir);
  BeginLoad(heir, earlier);
  heir.memory->load_number = earlier.LoadNumber();
}

// Old definitions are discarded only when the tables are copied. They are copied whenever the loads
// since the last copy have added as much as was there before, so the cost stays in proportion to
// theirs. The tables of a first load are always copied, because they are in its own arena.
Loan::Loan(Store& heir, Store& earlier) : heir_(heir), earlier_(earlier) {
  const std::size_t added = earlier.bytes_since_copy + BytesOfLastLoad(earlier);
  if (added >= earlier.first_new_definition * sizeof(Definition)) {
    GiveEmptyTables(heir);
    Inherit(heir, earlier);
    GiveEmptyTables(earlier);
  } else {
    RememberFiles(earlier, earlier.history);
    MoveKeys(earlier, heir);
    BeginLoad(heir, earlier);
    heir.bytes_since_copy = added;
  }
  use_count_ = heir.uses.size();
}

Loan::~Loan() {
  if (is_kept_) return;
  heir_.definitions.resize(heir_.first_new_definition);
  heir_.uses.resize(use_count_);
  heir_.sources.resize(heir_.first_new_source);
  RebuildIndex(heir_);
  MoveKeys(heir_, earlier_);
  earlier_.first_new_definition = heir_.first_new_definition;
  earlier_.first_new_source = heir_.first_new_source;
  earlier_.bytes_since_copy = heir_.bytes_since_copy;
}

}  // namespace dotenv::store
