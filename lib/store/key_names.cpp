#include "store/key_names.hpp"

#include <algorithm>

#include "text/utf8.hpp"

namespace dotenv::store {
namespace {

constexpr std::string_view kFileKeySuffix = "_FILE";

constexpr std::uint32_t kSharedAlias = kNoId - 1;

bool TakesFile(const Store& store, std::string_view name) {
  const NamedKey* named = store.policy.FindNamedKey(name);
  return named != nullptr && !named->file_names.empty();
}

NamedKey& DeclareKey(Store& store, std::string_view key) {
  std::vector<NamedKey>& keys = store.policy.named_keys;
  const std::uint32_t place = store.policy.name_index.Find(key);
  if (place < keys.size() && text::Equals(keys[place].Key(), key, store.ignore_case))
    return keys[place];
  key = store.memory->arena.Copy(key);
  store.policy.name_index.Assign(key, static_cast<std::uint32_t>(keys.size()));
  return keys.emplace_back(NamedKey{{key}});
}

// A name that is a key too stays that key's.
void DeclareAlias(Store& store, NamedKey& named, std::string_view alias) {
  const auto is_it = [&](std::string_view name) {
    return text::Equals(name, alias, store.ignore_case);
  };
  if (alias.empty() || std::any_of(named.names.begin(), named.names.end(), is_it)) return;
  alias = named.names.emplace_back(store.memory->arena.Copy(alias));
  store.history.secrecy.NoteAlias(named.Key(), alias);
  Policy& policy = store.policy;
  const NamedKey* owner = policy.FindNamedKey(alias);
  if (owner != nullptr && is_it(owner->Key())) return;
  const auto place = static_cast<std::uint32_t>(&named - policy.named_keys.data());
  policy.name_index.Assign(alias, policy.name_index.Find(alias) == kNoId ? place : kSharedAlias);
}

void DeclareFile(Store& store, NamedKey& named, bool is_secret) {
  for (std::size_t i = named.file_names.size(); i < named.names.size(); ++i)
    named.file_names.push_back(store.memory->arena.Copy(FileKeyOf(named.names[i])));
  named.has_secret_file = named.has_secret_file || is_secret;
  if (is_secret) store.history.secrecy.Declare(named.Key());
}

}  // namespace

void DeclareNames(Store& store, const LoadOptions& options) {
  for (const auto& [key, aliases] : options.aliases) {
    if (key.empty()) continue;
    NamedKey& named = DeclareKey(store, key);
    for (const std::string& alias : aliases) DeclareAlias(store, named, alias);
  }
  for (const auto* keys : {&options.file_keys, &options.plain_file_keys}) {
    for (const std::string& key : *keys) {
      if (!key.empty()) DeclareFile(store, DeclareKey(store, key), keys == &options.file_keys);
    }
  }
}

std::string_view KeyOfAlias(const Store& store, std::string_view name) {
  const NamedKey* named = store.policy.FindNamedKey(name);
  return named != nullptr ? named->Key() : name;
}

bool IsAlias(const Store& store, std::string_view name) {
  const std::uint32_t place = store.policy.name_index.Find(name);
  return place == kSharedAlias || !text::Equals(KeyOfAlias(store, name), name, store.ignore_case);
}

std::string_view SpellingOf(const Store& store, std::string_view key) {
  const Definition* winner = store.Winner(key);
  if (winner == nullptr || winner->use_count == 0 || store.LayerOf(*winner) < Layer::kIndirect)
    return key;
  const std::string_view used = store.UsesOf(*winner).front().name;
  return store.LayerOf(*winner) == Layer::kAlias ? used : KeyOfFileKey(store, used);
}

std::vector<std::string_view> AllNamesOf(const Store& store, std::string_view name) {
  const NamedKey* named = store.policy.FindNamedKey(name);
  if (named == nullptr) return {name};
  std::vector<std::string_view> names = named->names;
  names.insert(names.end(), named->file_names.begin(), named->file_names.end());
  return names;
}

std::string FileKeyOf(std::string_view key) { return text::Concat({key, kFileKeySuffix}); }

std::string_view KeyOfFileKey(std::string_view name, bool ignore_case) {
  if (!text::EndsWith(name, kFileKeySuffix, ignore_case)) return {};
  return name.substr(0, name.size() - kFileKeySuffix.size());
}

bool HasSettledFileOf(const Store& store, std::string_view key) {
  const Definition* winner = store.Winner(key);
  return (winner != nullptr && store.LayerOf(*winner) == Layer::kIndirect) || TakesFile(store, key);
}

bool IsSpentName(const Store& store, std::string_view name) {
  if (IsAlias(store, name)) return Lookup(store, KeyOfAlias(store, name)).value != nullptr;
  const std::string_view key = KeyOfFileKey(store, name);
  if (key.empty() || !HasSettledFileOf(store, key)) return false;
  const std::string_view* value = Lookup(store, KeyOfAlias(store, key)).value;
  return value != nullptr && !value->empty();
}

bool HasUnreadFile(const Settings& settings, const Store* store, std::string_view key) {
  if (store != nullptr && TakesFile(*store, key)) return false;
  const auto pointer = settings.FindSetting(FileKeyOf(key));
  return !pointer || (*pointer && !(*pointer)->text.empty());
}

std::string HintAtUnreadFile(const Store& store, std::string_view key) {
  const std::string name = FileKeyOf(key);
  const Candidate pointer = Lookup(store, name);
  if (!pointer.Exists() || (pointer.value != nullptr && pointer.value->empty()) ||
      HasSettledFileOf(store, key))
    return "";
  return text::Abbreviate(name) +
         " is set, but is read only for a key that is in file_keys (--file-key), is @sensitive, or "
         "has a Secret field or from_file";
}

}  // namespace dotenv::store
