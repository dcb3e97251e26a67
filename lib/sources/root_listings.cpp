#include "sources/root_listings.hpp"

#include <algorithm>
#include <set>

#include "host/directory.hpp"
#include "secrecy/names.hpp"
#include "sources/layers.hpp"
#include "text/chars.hpp"

namespace dotenv::sources {
namespace {

bool MayBeLayer(std::string_view name) { return text::StartsWith(name, ".env", true); }

host::Result<host::Listing> ListRoot(const std::string& directory, host::Symlinks symlinks) {
  return host::ListDirectory(directory, kMaxSearchedEntries, MayBeLayer, symlinks);
}

// By identity, because a disk that ignores case answers to every spelling.
host::Listing TryUsualSpellings(const std::string& directory) {
  host::Listing found{.names = {}, .complete = false};
  std::set<host::FileId> seen;
  for (const char* name :
       {".env.secret", ".env.Secret", ".env.SECRET", ".Env.Secret", ".ENV.secret", ".ENV.SECRET"}) {
    const auto info = host::Stat(host::kFilePaths.Resolve(directory, name));
    if (info && seen.insert(info->id).second) found.names.emplace_back(name);
  }
  std::sort(found.names.begin(), found.names.end());
  return found;
}

host::Listing SecretFilesOf(const std::string& directory,
                            const host::Result<host::Listing>& listed) {
  if (!listed && listed.error().fault == host::Fault::kMissing) return {};
  if (!listed || !listed->complete) return TryUsualSpellings(directory);
  host::Listing found;
  for (const std::string& name : listed->names) {
    if (secrecy::IsSecretFileName(name)) found.names.push_back(name);
  }
  return found;
}

}  // namespace

bool RootListings::ListWithParents(const std::string& directory, int depth) {
  for (std::string path = directory; depth >= 0 && !listings_.contains(path); --depth) {
    auto listing = ListRoot(path, host::Symlinks::kReport);
    if (!listing) break;
    links_.NoteNoLink(path);
    listings_.emplace(path, std::move(listing));
    path.resize(host::kNativePaths.Parent(path).size());
  }
  links_.Pin(directory);
  // A link may have been swapped between a listing and its pin.
  if (links_.HasAnyLink()) listings_.clear();
  return listings_.contains(directory);
}

void RootListings::List(const std::string& root) {
  if (listings_.contains(root)) return;
  links_.Pin(root);
  listings_.emplace(root, ListRoot(root, host::Symlinks::kFollow));
}

host::Listing RootListings::SecretFilesIn(const std::string& root) const {
  return SecretFilesOf(root, listings_.at(root));
}

bool RootListings::ShowsAbsence(std::string_view root, std::string_view layer) const {
  const host::Listing* listing = Find(root);
  // A disk may take another spelling for the same name: in another case, or another normal form.
  const auto is_plain = [](char c) { return c > ' ' && c <= '~' && c != '/'; };
  return listing != nullptr && listing->is_atomic && MayBeLayer(layer) &&
         std::all_of(layer.begin(), layer.end(), is_plain) &&
         std::none_of(listing->names.begin(), listing->names.end(), [&](const std::string& name) {
           return text::EqualsIgnoringCase(name, layer);
         });
}

bool RootListings::ShowsDistinct(const std::vector<Root>& roots) const {
  std::vector<std::uint64_t> inodes;
  for (const Root& root : roots) {
    const host::Listing* listing = Find(root.path);
    if (listing == nullptr || listing->inode == 0 ||
        std::count(inodes.begin(), inodes.end(), listing->inode) > 0)
      return false;
    inodes.push_back(listing->inode);
  }
  return true;
}

const host::Listing* RootListings::Find(std::string_view root) const {
  const auto listed = listings_.find(root);
  return listed != listings_.end() && listed->second ? &*listed->second : nullptr;
}

host::Listing FindSecretFiles(const std::string& directory) {
  return SecretFilesOf(directory, ListRoot(directory, host::Symlinks::kFollow));
}

}  // namespace dotenv::sources
