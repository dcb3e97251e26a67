#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dotenv/options.hpp"
#include "store/store.hpp"

// A key's other names: its aliases, and `KEY_FILE`. `eval::Indirection` chooses among them.
namespace dotenv::store {

/// Puts the options' aliases and file keys into the policy of the load that is filling the store.
void DeclareNames(Store& store, const LoadOptions& options);

/// The key that `name` is an alias of, or else `name`.
std::string_view KeyOfAlias(const Store& store, std::string_view name);
bool IsAlias(const Store& store, std::string_view name);
/// The key's name as the user spelled it: the alias that gave it its value, or else the key.
std::string_view SpellingOf(const Store& store, std::string_view key);
/// Every name that may give `name`'s key its value, with `name` itself.
std::vector<std::string_view> AllNamesOf(const Store& store, std::string_view name);

/// `KEY_FILE` for `KEY`.
std::string FileKeyOf(std::string_view key);
/// `KEY` for `KEY_FILE`, and an empty view for any other name.
std::string_view KeyOfFileKey(std::string_view name, bool ignore_case);
inline std::string_view KeyOfFileKey(const Store& store, std::string_view name) {
  return KeyOfFileKey(name, store.ignore_case);
}

/// Whether the last load had the key in `file_keys`, or an earlier one read the key from its file.
bool HasSettledFileOf(const Store& store, std::string_view key);
/// Whether `name` is an alias or a `KEY_FILE` whose key now has a value. A program that gets both
/// may refuse them, as Docker's images do.
bool IsSpentName(const Store& store, std::string_view name);
/// Whether `settings` has a `KEY_FILE` that its last load did not know to read. `store` is the one
/// behind `settings`, or null for a program's own class.
bool HasUnreadFile(const Settings& settings, const Store* store, std::string_view key);

/// For a key that is not set: a hint at the `KEY_FILE` that nothing reads, or an empty string.
std::string HintAtUnreadFile(const Store& store, std::string_view key);

}  // namespace dotenv::store
