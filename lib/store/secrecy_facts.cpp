#include "store/secrecy_facts.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace dotenv::store {
namespace {

using syntax::NodeKind;

// References can multiply a small file's text, and the refusal of such a file must be quick.
constexpr std::size_t kMostBuiltTextInspected = std::size_t{8} << 20;

// Each name costs a search of all definitions, so with more it is quicker to settle every key.
constexpr std::size_t kMostNamesSearched = 256;

// A hash of one byte, which is the same in any letter case.
char TagOf(std::string_view name) {
  const auto letter = [name](std::size_t pos) {
    return static_cast<std::size_t>(text::At(name, pos) & 31);
  };
  return static_cast<char>(name.size() * 37 + letter(name.size() - 1) * 8 +
                           letter(name.size() / 2));
}

// Passes the facts about one store's definitions to a ledger.
class LedgerBuilder {
 public:
  LedgerBuilder(const Store& store, secrecy::Ledger& ledger)
      : store_(store), ledger_(ledger), keys_(store.sources.size()) {}

  void AddDefinition(const Definition& definition) {
    const std::string_view key = definition.Key();
    if (store_.SourceOf(definition).secret || definition.statement->IsEncrypted())
      ledger_.Declare(key);
    ledger_.NoteText(key, store_.WrittenText(definition));
    AddValue(definition);
    for (const UseRecord& use : store_.UsesOf(definition)) AddUse(key, use);
    if (!definition.evaluated) AddMentions(definition);
    for (const syntax::Node& node : store_.NodesOf(definition)) {
      if (node.kind == NodeKind::kAssign && IsAssignedBy(definition, node)) {
        ledger_.NoteUse(node.text, key);
      }
    }
  }

  // Call `AddKey` for every definition, then `FindKeysInValues`, then `AddRealNames`.
  void AddKey(const Definition& definition) {
    if (!text::IsViewOf(store_.SourceOf(definition).text, definition.Key())) return;
    keys_[definition.source].push_back(definition.Key());
  }
  void FindKeysInValues() {
    for (std::size_t id = 0; id < keys_.size(); ++id) {
      const Source& source = *store_.sources[id];
      if (!keys_[id].empty()) ledger_.NoteKeys(source.text, source.secret, keys_[id]);
    }
  }
  // In place of `FindKeysInValues`, and much quicker if few keys were added.
  bool HasKeyInValue() {
    for (std::size_t id = 0; id < keys_.size(); ++id) {
      std::vector<std::string_view>& keys = keys_[id];
      std::sort(keys.begin(), keys.end(), [](auto a, auto b) { return a.data() < b.data(); });
      const auto has_lines = [](std::string_view key) { return key.find('\n') != text::kNpos; };
      if (!keys.empty() && (std::any_of(keys.begin(), keys.end(), has_lines) ||
                            secrecy::HasKeyInValue(store_.sources[id]->text, keys)))
        return true;
    }
    return false;
  }
  void AddRealNames() {
    for (const auto& keys : keys_) {
      for (const std::string_view key : keys) ledger_.NoteRealName(key);
    }
    for (const auto& variable : store_.environment.Raw().Variables())
      ledger_.NoteRealName(variable.name);
  }

 private:
  void AddValue(const Definition& definition) {
    const std::string_view value = store_.ValueOrText(definition);
    if (!definition.evaluated) return ledger_.NoteValue(definition.Key(), value);
    if (definition.shadowed) return ledger_.NoteEarlierValue(definition.Key(), value);
    built_size_ += value.size();
    if (built_size_ <= kMostBuiltTextInspected) return ledger_.NoteValue(definition.Key(), value);
    ledger_.NoteValue(definition.Key(), store_.WrittenText(definition));
    ledger_.NoteOpaqueInput(definition.Key());
  }

  void AddUse(std::string_view key, const UseRecord& use) {
    if (use.kind == UseKind::kCommand) return ledger_.NoteOpaqueInput(key);
    if (use.kind == UseKind::kUndefined || use.only_tested) return;
    ledger_.NoteUse(key, use.name);
    // A fallback stands for the name's value, so it is as secret as that would be.
    if (use.kind != UseKind::kFile && added_.emplace(use.name, use.value.data()).second) {
      ledger_.NoteValue(use.name, use.value);
    }
    if (store_.outer != nullptr && store_.outer->Secrecy().HidesValue(use.name, "")) {
      ledger_.Declare(use.name);
    }
  }

  void AddMentions(const Definition& definition) {
    const auto nodes = store_.NodesOf(definition);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const auto name = syntax::NameLookedUp(nodes, i);
      if (name && nodes[i].op != syntax::Operator::kAlternate) {
        const std::string_view* value = store_.environment.Find(*name);
        AddUse(definition.Key(), {.name = *name,
                                  .value = value != nullptr ? *value : "",
                                  .kind = UseKind::kEnvironment});
      } else if (nodes[i].kind == NodeKind::kCommand ||
                 (!name && nodes[i].step == expr::Step::kEnv)) {
        ledger_.NoteOpaqueInput(definition.Key());
      }
    }
  }

  // `${NAME:=word}` assigns only if it had to fall back.
  bool IsAssignedBy(const Definition& definition, const syntax::Node& node) const {
    return store_.SourceOf(definition).implied.contains(node.offset);
  }

  const Store& store_;
  secrecy::Ledger& ledger_;
  std::vector<std::vector<std::string_view>> keys_;  // by source
  std::set<std::pair<std::string_view, const char*>> added_;
  std::size_t built_size_ = 0;
};

}  // namespace

secrecy::Ledger SettleSecrecy(std::span<const Store* const> stores) {
  secrecy::Ledger ledger = stores.front()->history.secrecy;
  std::vector<LedgerBuilder> builders;
  for (const Store* store : stores) {
    LedgerBuilder& builder = builders.emplace_back(*store, ledger);
    for (const Definition& definition : store->definitions) {
      builder.AddDefinition(definition);
      builder.AddKey(definition);
    }
    builder.FindKeysInValues();
  }
  for (LedgerBuilder& builder : builders) builder.AddRealNames();
  return ledger;
}

secrecy::Ledger SettleSecrecy(const Store& store) {
  const Store* const only[] = {&store};
  return SettleSecrecy(only);
}

secrecy::Ledger SettleSecrecyOf(const Store& store, std::span<const std::string_view> keys) {
  secrecy::Ledger ledger = store.history.secrecy;
  LedgerBuilder builder(store, ledger);
  // The store's own index will not do: it may tell cases apart, and lacks what was dropped.
  std::string tags(store.definitions.size(), '\0');
  std::transform(store.definitions.begin(), store.definitions.end(), tags.begin(),
                 [](const Definition& each) { return TagOf(secrecy::BareName(each.Key())); });
  // Nothing leads back from a key that `${NAME:=word}` assigned to the value that did so.
  const auto assigns = [](const auto& source) { return !source->implied.empty(); };
  if (std::any_of(store.sources.begin(), store.sources.end(), assigns)) return SettleSecrecy(store);
  for (const std::string_view key : keys) ledger.Mention(key);
  for (std::size_t met = 0; met < ledger.NamesMet(); ++met) {
    if (ledger.NamesMet() > kMostNamesSearched) return SettleSecrecy(store);
    const std::string_view name = ledger.NameMet(met);
    const char tag = TagOf(name);
    for (std::size_t id = tags.find(tag); id != text::kNpos; id = tags.find(tag, id + 1)) {
      const Definition& definition = store.definitions[id];
      if (!text::EqualsIgnoringCase(secrecy::BareName(definition.Key()), name)) continue;
      builder.AddDefinition(definition);
      builder.AddKey(definition);
    }
  }
  if (builder.HasKeyInValue()) return SettleSecrecy(store);
  builder.AddRealNames();
  return ledger;
}

void RememberSecrecy(const Store& store, std::span<const std::uint32_t> values,
                     std::span<const std::uint32_t> places, secrecy::Ledger& ledger) {
  LedgerBuilder builder(store, ledger);
  for (const std::uint32_t id : values) builder.AddDefinition(store.definitions[id]);
  for (const std::uint32_t id : places) builder.AddKey(store.definitions[id]);
  builder.FindKeysInValues();
}

}  // namespace dotenv::store
