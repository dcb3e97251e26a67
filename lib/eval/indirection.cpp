#include "eval/indirection.hpp"

#include <algorithm>

#include "store/key_names.hpp"
#include "text/utf8.hpp"

namespace dotenv::eval {

Indirection::Indirection(sources::SourceCollector& collector, Evaluator& evaluator, bool in_order)
    : collector_(collector),
      load_(collector.CurrentLoad()),
      store_(load_.store),
      evaluator_(evaluator),
      in_order_(in_order),
      progress_(store_.policy.named_keys.size()) {
  if (progress_.empty()) return;
  for (const Definition& each : store_.NewDefinitions()) {
    if (store_.LayerOf(each) > Layer::kFiles) break;
    for (const std::string_view name : {each.Key(), KeyOfFileKey(store_, each.Key())}) {
      if (const auto* key = store_.policy.FindNamedKey(name))
        ProgressOf(*key).last_line = store_.IdOf(each);
    }
  }
}

Indirection::Target Indirection::Resolve(std::string_view name, std::uint32_t from) {
  const store::NamedKey* key = store_.policy.FindNamedKey(name);
  if (key == nullptr) return {name};
  const std::string_view own_name = store_.definitions[from].Key();
  if (store_.policy.FindNamedKey(own_name) == key) {
    // `NEW=${OLD}` means just that name.
    if (!text::Equals(name, own_name, store_.ignore_case)) return {name};
    // A key that refers to itself does not read the file of a `KEY_FILE` that it replaces.
    if (!in_order_) return ResolveSelfReference(*key, from);
  }
  if (const std::uint32_t id = ResolveFile(*key, in_order_ ? from : kNoId); id != kNoId)
    return {name, id};
  return {HighestOf(store_, key->names, name).name};
}

// It sees the highest definition below its own, under any of the key's names.
Indirection::Target Indirection::ResolveSelfReference(const store::NamedKey& key,
                                                      std::uint32_t from) const {
  const Definition& current = store_.definitions[from];
  const auto rank_of = [this](std::uint32_t id) { return RankOf(store_, store_.definitions[id]); };
  Target target{current.Key()};
  std::uint32_t best = current.previous;
  for (const std::string_view name : key.names) {
    std::uint32_t id = store_.index.Find(name);
    while (id != kNoId && !rank_of(from).Beats(rank_of(id))) id = store_.definitions[id].previous;
    if (id == kNoId || Lookup(store_, name, id, store_.environment).definition == nullptr) continue;
    if (best == kNoId || rank_of(id).Beats(rank_of(best))) target = {name, best = id};
  }
  return target;
}

void Indirection::Settle(const store::NamedKey& key) {
  std::uint32_t id = ResolveFile(key, kNoId);
  for (; id != kNoId && id != ProgressOf(key).content; id = ResolveFile(key, kNoId))
    evaluator_.Evaluate(id);
  if (id != kNoId) store_.Bind(id);
  if (key.names.size() > 1) SettleAliases(key, id != kNoId ? key.file_names : key.names);
  const store::Candidate winner = Lookup(store_, key.Key());
  if (id == kNoId && !winner.IsVariable() && store_.IsNew(*winner.definition))
    NoteLosers(key, *winner.definition);
}

// `names` are the key's names, or their `_FILE` forms if one of those has won.
void Indirection::SettleAliases(const store::NamedKey& key,
                                std::span<const std::string_view> names) {
  if (!Highest(names).Exists()) return;
  const auto beside_winner = [&](std::string_view name) {
    const store::Candidate found = Lookup(store_, name);
    const bool counts = found.Exists() && AreInOneLayer(store_, found, Highest(names));
    return WithPlace({counts ? found : store::Candidate(), name});
  };
  for (const std::string_view name : names) {
    const Named each = beside_winner(name);
    if (each.id != kNoId && each.definition->state == State::kPending) evaluator_.Evaluate(each.id);
  }
  const Named winner = Highest(names);
  for (const std::string_view name : names) {
    const Named rival = beside_winner(name);
    if (winner.value == nullptr || rival.value == nullptr || rival.IsEmpty() ||
        *rival.value == *winner.value)
      continue;
    load_.log.Report(
        {.message = text::Concat({winner.name, " and ", name,
                                  " name one setting, but have different values in ",
                                  rival.id == kNoId ? "the environment" : "this layer"}),
         .hint = std::string(kHintAtRivalNames),
         .key = text::Abbreviate(name)},
        rival.site);
    return CopyAlias(key.Key(), rival, true);
  }
  if (names.front() != key.Key()) return;
  if (winner.name == key.Key()) return ListVariable(key, winner);
  if (winner.IsCiphertext()) load_.log.Report(store::EncryptedVariableError(winner.name));
  CopyAlias(key.Key(), winner, winner.value == nullptr);
}

// A variable that wins is listed if another layer defines its key, under any name.
void Indirection::ListVariable(const store::NamedKey& key, const Named& winner) {
  const auto is_defined = [this](std::string_view name) { return store_.Winner(name) != nullptr; };
  if (!store_.environment.Wins() || winner.definition != nullptr || winner.value == nullptr ||
      std::none_of(key.names.begin(), key.names.end(), is_defined))
    return;
  collector_.AddValue(Layer::kEnvironment, {.key = std::string(key.Key()),
                                            .value = std::string(*winner.value),
                                            .origin = std::string(store::kEnvironmentPath)});
  Definition& definition = store_.definitions.back();
  evaluator_.Accept(definition, definition.statement->literal);
  store_.Bind(store_.IdOf(definition));
}

// If the alias has failed, so does the key. A lower layer's value must not stand in for it.
void Indirection::CopyAlias(std::string_view key, const Named& alias, bool fails) {
  const std::string_view value =
      load_.memory->arena.Copy(alias.value != nullptr ? *alias.value : "");
  Named used = alias;
  used.value = &value;
  SourceValue copy{.key = std::string(key), .origin = std::string(store::kEnvironmentPath)};
  if (alias.id != kNoId) {
    const Source& source = store_.SourceOf(*alias.definition);
    copy.origin = source.path;
    copy.line = source.PositionAt(alias.definition->statement->begin).line;
  }
  collector_.AddValue(Layer::kAlias, copy);
  Definition& definition = AddUse(store_.definitions.back(), used);
  if (fails) {
    definition.state = StateAfter(alias);
    load_.log.TraceFailed(definition);
  } else {
    evaluator_.Accept(definition, value);
  }
  store_.Bind(store_.IdOf(definition));
}

// The key's own variable is left to `ReportConflicts`.
void Indirection::NoteLosers(const store::NamedKey& key, const Definition& winner) {
  for (const std::string_view name : AllNamesOf(store_, key.Key())) {
    const store::Candidate loser = Lookup(store_, name);
    if (name == key.Key() || !loser.Exists() || loser.IsEmpty() || !loser.IsVariable()) continue;
    if (loser.IsCiphertext() && store_.environment.ComesFirst() &&
        store_.LayerOf(winner) <= Layer::kEnvironment) {
      load_.log.Report(store::IgnoredCiphertextWarning(name),
                       {winner.source, winner.statement->value_begin});
    }
    const bool is_same = KeyOfFileKey(store_, name).empty() && loser.value != nullptr &&
                         *loser.value == winner.value;
    if (!is_same) load_.log.TraceIgnoredVariable(name, winner);
  }
  WarnOfUnreadFile(key, winner);
}

Indirection::Progress& Indirection::ProgressOf(const store::NamedKey& key) {
  return progress_[static_cast<std::size_t>(&key - store_.policy.named_keys.data())];
}

Indirection::Named Indirection::WithPlace(const store::NamedCandidate& found) const {
  if (found.IsVariable()) return {found, kNoId, {}};
  const Definition& definition = *found.definition;
  return {found, store_.IdOf(definition), {definition.source, definition.statement->value_begin}};
}

Indirection::Named Indirection::Highest(std::span<const std::string_view> names) const {
  return WithPlace(HighestOf(store_, names, names.front()));
}

// What becomes of a key that did not get its value through this name.
State Indirection::StateAfter(const Named& name) const {
  const bool is_unknown = name.id != kNoId && store_.definitions[name.id].state == State::kUnknown;
  return is_unknown ? State::kUnknown : State::kFailed;
}

// A variable's value is copied, because a later load may discard the definition that stands for it.
Definition& Indirection::AddUse(Definition& definition, const Named& used) {
  definition.first_use = static_cast<std::uint32_t>(store_.uses.size());
  definition.use_count = 1;
  store_.uses.push_back(
      used.id != kNoId ? UseRecord{.name = used.name, .definition = used.id, .kind = UseKind::kFile}
                       : UseRecord{.name = used.name,
                                   .value = load_.memory->arena.Copy(*used.value),
                                   .kind = UseKind::kEnvironment,
                                   .is_ciphertext = used.IsCiphertext()});
  return definition;
}

}  // namespace dotenv::eval
