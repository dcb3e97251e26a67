#include "store/key_names.hpp"

#include "text/utf8.hpp"

namespace dotenv::store {
namespace {

constexpr std::string_view kFileKeySuffix = "_FILE";

}  // namespace

std::string FileKeyOf(std::string_view key) { return text::Concat({key, kFileKeySuffix}); }

std::string_view KeyOfFileKey(const Store& store, std::string_view name) {
  if (!text::EndsWith(name, kFileKeySuffix, store.ignore_case)) return {};
  return name.substr(0, name.size() - kFileKeySuffix.size());
}

bool HasSettledFileOf(const Store& store, std::string_view key) {
  const Definition* winner = store.Winner(key);
  return (winner != nullptr && store.LayerOf(*winner) == Layer::kIndirect) ||
         store.policy.file_key_index.Find(key) != kNoId;
}

bool IsSpentName(const Store& store, std::string_view name) {
  const std::string_view key = KeyOfFileKey(store, name);
  if (key.empty() || !HasSettledFileOf(store, key)) return false;
  const std::string_view* value = Lookup(store, key).value;
  return value != nullptr && !value->empty();
}

bool HasUnreadFile(const Settings& settings, const Store* store, std::string_view key) {
  if (store != nullptr && store->policy.file_key_index.Find(key) != kNoId) return false;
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
         "has a Secret field";
}

}  // namespace dotenv::store
