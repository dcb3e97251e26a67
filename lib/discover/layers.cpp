#include "discover/layers.hpp"

#include <algorithm>
#include <set>

#include "text/secrets.hpp"

namespace dotenv::discover {
namespace {

// By identity, because a disk that ignores case answers to every spelling.
bool IsNew(const std::string& path, std::set<host::FileId>& seen, bool if_missing) {
  const auto info = host::Stat(path);
  return info ? seen.insert(info->id).second : if_missing;
}

}  // namespace

std::vector<std::string> LayerNames(const LoadOptions& options) {
  if (!options.layer_names.empty()) return options.layer_names;
  const std::string& profile = options.profile;
  // These two profiles are layers already, and no file is read twice.
  if (profile.empty() || profile == "local" || text::IsSecretFileName(".env." + profile)) {
    return {".env", ".env.local", ".env.secret"};
  }
  return {".env", ".env." + profile, ".env.local", ".env." + profile + ".local", ".env.secret"};
}

host::Listing FindSecretFiles(const std::string& directory) {
  auto listed = host::ListDirectory(directory, kMaxSearchedEntries, text::IsSecretFileName);
  if (listed && listed->complete) return *listed;
  if (!listed && listed.error().fault == host::Fault::kMissing) return {};

  host::Listing found{{}, false};
  std::set<host::FileId> seen;
  for (const char* name :
       {".env.secret", ".env.Secret", ".env.SECRET", ".Env.Secret", ".ENV.secret", ".ENV.SECRET"}) {
    if (IsNew(host::kNativePaths.Resolve(directory, name), seen, false)) {
      found.names.emplace_back(name);
    }
  }
  std::sort(found.names.begin(), found.names.end());
  return found;
}

void DropRepeatedRoots(std::vector<Root>& roots) {
  std::set<host::FileId> seen;
  std::vector<Root> kept;
  for (Root& root : roots) {
    if (IsNew(root.path, seen, true)) kept.push_back(std::move(root));
  }
  roots = std::move(kept);
}

}  // namespace dotenv::discover
