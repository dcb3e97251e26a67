#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "host/listing.hpp"
#include "sources/pinned_links.hpp"
#include "sources/roots.hpp"

namespace dotenv::sources {

/// One listing of each search root. It is needed to find every spelling of `.env.secret`, and then
/// answers what would each take a further system call.
class RootListings {
 public:
  explicit RootListings(PinnedLinks& links) : links_(links) {}

  /// Lists a directory and its parents, and pins the way to it. True if it is a directory, and no
  /// symlink is on that way.
  bool ListWithParents(const std::string& directory, int depth);

  void List(const std::string& root);

  /// The spellings of `.env.secret` in a listed root, with the lower-case one last. Where the
  /// listing is not complete, only the usual spellings are tried.
  host::Listing SecretFilesIn(const std::string& root) const;

  // These two are false for a root that is not listed.
  bool ShowsAbsence(std::string_view root, std::string_view layer) const;
  bool ShowsDistinct(const std::vector<Root>& roots) const;

 private:
  const host::Listing* Find(std::string_view root) const;

  PinnedLinks& links_;
  std::map<std::string, host::Result<host::Listing>, std::less<>> listings_;
};

/// The same spellings, from a new listing.
host::Listing FindSecretFiles(const std::string& directory);

}  // namespace dotenv::sources
