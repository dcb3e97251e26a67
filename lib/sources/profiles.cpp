#include "sources/profiles.hpp"

#include <algorithm>

#include "host/directory.hpp"
#include "secrecy/key_pairs.hpp"
#include "sources/layers.hpp"
#include "store/key_names.hpp"
#include "text/chars.hpp"
#include "text/spelling.hpp"
#include "text/utf8.hpp"

namespace dotenv::sources {
namespace {

using namespace text;

constexpr std::size_t kMostProfilesNamed = 8;
constexpr std::size_t kLongestProfile = 128;

constexpr std::string_view kOtherSuffixes[] = {
    "local",  "secret", "example", "sample", "template", "dist", "schema", "keys", "vault", "bak",
    "backup", "old",    "orig",    "swp",    "tpl",      "tmpl", "enc",    "gpg",  "age"};

// People shorten a profile's name at least as often as they mistype it.
std::string_view Nearest(std::string_view profile, const std::vector<std::string_view>& known) {
  const std::string_view misspelt = NearestSpelling(profile, known);
  if (!misspelt.empty()) return misspelt;
  const auto shortened = std::find_if(known.begin(), known.end(), [profile](std::string_view each) {
    const std::size_t shared = std::min({each.size(), profile.size(), std::size_t{3}});
    return EqualsIgnoringCase(each.substr(0, shared), profile.substr(0, shared));
  });
  return shortened != known.end() ? *shortened : "";
}

// In the name of a private key, an underscore may stand for a dot.
std::string UnloadedFileOf(const store::Store& store, const std::string& profile,
                           const std::vector<Root>& roots) {
  for (const Root& root : roots) {
    for (const std::string& name : {".env." + profile, ".env." + ReplaceAll(profile, "_", ".")}) {
      std::string path = host::kNativePaths.Resolve(root.path, name);
      const auto is_it = [&](const auto& source) { return source->path == path; };
      if (!ProfileOf(name).empty() && host::Stat(path) &&
          std::none_of(store.sources.begin(), store.sources.end(), is_it))
        return path;
    }
  }
  return "";
}

}  // namespace

std::string_view ProfileOf(std::string_view file_name) {
  constexpr std::string_view kPrefix = ".env.";
  constexpr std::string_view kLocal = ".local";
  if (!file_name.starts_with(kPrefix)) return "";
  std::string_view profile = file_name.substr(kPrefix.size());
  if (profile.ends_with(kLocal)) profile.remove_suffix(kLocal.size());
  const std::string_view last = TrailingRun(profile, [](char c) { return c != '.'; });
  const bool is_other =
      std::any_of(std::begin(kOtherSuffixes), std::end(kOtherSuffixes),
                  [last](std::string_view each) { return EqualsIgnoringCase(each, last); });
  return is_other || last.starts_with("dotenv-") || last.ends_with('~') ? "" : profile;
}

std::set<std::string> ProfilesIn(const std::string& directory) {
  const auto listing =
      host::ListDirectory(directory, kMaxSearchedEntries,
                          [](std::string_view name) { return !ProfileOf(name).empty(); });
  std::set<std::string> profiles;
  if (!listing) return profiles;
  for (const std::string& name : listing->names) profiles.emplace(ProfileOf(name));
  return profiles;
}

Error UnusedProfileNotice(const std::string& profile) {
  return store::AsNotice({.message = Concat({"The profile ", Abbreviate(profile),
                                             " has no effect, because the files are named"}),
                          .hint = "name the profile's files too, or none"});
}

void ReportUnknownProfile(Load& load, const std::vector<Root>& roots) {
  const std::string& profile = load.store.policy.profile;
  std::set<std::string> found;
  for (const Root& root : roots) found.merge(ProfilesIn(root.path));
  found.erase(profile);
  std::vector<std::string_view> known(found.begin(), found.end());
  const std::string_view nearest = Nearest(profile, known);
  known.resize(std::min(known.size(), kMostProfilesNamed));
  const std::string name = Abbreviate(profile);
  const bool is_from_key = load.options.profile.empty();
  if (is_from_key && nearest.empty()) return;
  load.log.Report({.kind = ErrorKind::kWarning,
                   .message = Concat({"The profile ", name, " has no file in any search root"}),
                   .hint = !nearest.empty() ? Concat({"did you mean ", nearest, "?"})
                           : !known.empty()
                               ? "there are files for " + Join(known, ", ")
                               : Concat({"create .env.", name,
                                         ", which may be empty, or load with no profile"}),
                   .fatal = false,
                   .notice = is_from_key});
}

void ReportProfilesOfPrivateKeys(Load& load, const std::vector<Root>& roots) {
  std::vector<Error> notices;
  for (const auto& [name, value] : load.store.environment.Raw().Variables()) {
    if (!name.starts_with(secrecy::kPrivateKeyPrefix) || value.empty()) continue;
    std::string_view suffix =
        secrecy::NamesKeyFile(name, value) ? store::KeyOfFileKey(name, true) : name;
    suffix.remove_prefix(secrecy::kPrivateKeyPrefix.size());
    if (!suffix.starts_with('_')) continue;
    std::string profile(suffix.substr(1));
    for (char& c : profile) c = IsUpper(c) ? static_cast<char>(c - 'A' + 'a') : c;
    if (EqualsIgnoringCase(profile, load.store.policy.profile)) return;
    const std::string path = UnloadedFileOf(load.store, profile, roots);
    if (path.empty()) continue;
    notices.push_back(
        {.file = path,
         .message =
             Concat({"The environment has ", Abbreviate(name),
                     ", for which dotenvx would load this file, but here it was not loaded"}),
         .hint = Concat({"choose the profile ", ProfileOf(host::kNativePaths.FileName(path)),
                         ", or unset the variable"})});
  }
  for (Error& notice : notices) load.log.Report(store::AsNotice(std::move(notice)));
}

bool UsesProfileKey(const LoadOptions& options) {
  return !options.profile_key.empty() && options.profile.empty() && options.layer_names.empty() &&
         !options.files;
}

// The value becomes part of a path, so it must not lead to another directory.
std::string ProfileIn(const store::Store& store, const std::string& key) {
  const std::string_view* value = Lookup(store, key).value;
  const bool is_valid =
      value != nullptr && value->size() <= kLongestProfile &&
      std::all_of(value->begin(), value->end(), [](char c) { return IsKeyChar(c) || !IsAscii(c); });
  return is_valid ? std::string(*value) : "";
}

void CheckProfileKey(Load& load) {
  const std::string& key = load.options.profile_key;
  if (const store::Definition* winner = load.store.Winner(key);
      winner != nullptr && winner->state == store::State::kUnknown) {
    return load.log.Report(store::AsNotice(load.store.WarningAt(
        *winner, Abbreviate(key) + " is unknown without a key, so no profile was loaded",
        "name the profile")));
  }
  const auto setting = load.store.FindSetting(key, load.store.environment).value_or(std::nullopt);
  if (!setting || setting->text == load.store.policy.profile) return;
  Error error = setting->Reject(SpellingOf(load.store, key),
                                "expected a profile's name, of letters, digits, _, . and -");
  if (load.store.policy.profile.empty()) return load.log.Report(std::move(error));
  error.message = Concat({error.key, " chose the profile ", Abbreviate(load.store.policy.profile),
                          ", whose files then give it another value"});
  error.hint = "set it in one place, outside the profile's files";
  load.log.Report(store::AsNotice(std::move(error)));
}

}  // namespace dotenv::sources
