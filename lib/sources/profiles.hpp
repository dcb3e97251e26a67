#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "dotenv/error.hpp"
#include "sources/load.hpp"
#include "sources/roots.hpp"

namespace dotenv::sources {

/// `P` for `.env.P` and `.env.P.local`. It is empty for any other name, such as `.env.local` or
/// `.env.example`.
std::string_view ProfileOf(std::string_view file_name);

/// The profiles that have a file in this directory.
std::set<std::string> ProfilesIn(const std::string& directory);

/// For a profile beside `LoadOptions::files`.
Error UnusedProfileNotice(const std::string& profile);

/// For a profile that has no file in any of the roots. It names those that have one. A profile from
/// `profile_key` needs no file, so it gets only a notice, and only if it looks mistyped.
void ReportUnknownProfile(Load& load, const std::vector<Root>& roots);
/// dotenvx takes a variable such as `DOTENV_PRIVATE_KEY_PRODUCTION` for the choice of a file. This
/// gives a notice for each such file that was not loaded, unless the load's profile has a key too.
void ReportProfilesOfPrivateKeys(Load& load, const std::vector<Root>& roots);

/// Whether the options leave the choice of the profile to `profile_key`.
bool UsesProfileKey(const LoadOptions& options);
/// The profile that the key names in this store, or an empty string.
std::string ProfileIn(const store::Store& store, const std::string& key);
/// After the merge: reports a key that names no valid profile, or no longer the one that was read.
void CheckProfileKey(Load& load);

}  // namespace dotenv::sources
