#pragma once

#include <string>
#include <string_view>

#include "store/store.hpp"

// `KEY_FILE` as another name for `KEY`. `eval::Indirection` reads the file that it names.
namespace dotenv::store {

/// `KEY_FILE` for `KEY`.
std::string FileKeyOf(std::string_view key);
/// `KEY` for `KEY_FILE`, and an empty view for any other name.
std::string_view KeyOfFileKey(const Store& store, std::string_view name);

/// Whether the last load had the key in `file_keys`, or an earlier one read the key from its file.
bool HasSettledFileOf(const Store& store, std::string_view key);
/// Whether `name` is a `KEY_FILE` whose key now has a value. Docker's images refuse to get both.
bool IsSpentName(const Store& store, std::string_view name);
/// Whether `settings` has a `KEY_FILE` that its last load did not know to read. `store` is the one
/// behind `settings`, or null for a program's own class.
bool HasUnreadFile(const Settings& settings, const Store* store, std::string_view key);

/// For a key that is not set: a hint at the `KEY_FILE` that nothing reads, or an empty string.
std::string HintAtUnreadFile(const Store& store, std::string_view key);

}  // namespace dotenv::store
