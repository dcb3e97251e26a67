#include "sources/pinned_links.hpp"

#include <algorithm>
#include <utility>

#include "host/directory.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"

namespace dotenv::sources {

using host::kNativePaths;

void PinnedLinks::PinLater(const std::string& first_path, const host::FileInfo& as_opened) {
  first_path_ = first_path;
  unpinned_first_ = as_opened;
}

void PinnedLinks::Pin(std::string_view path) {
  if (const auto opened = std::exchange(unpinned_first_, std::nullopt)) {
    Pin(first_path_);
    first_was_replaced_ =
        opened->type == host::FileType::kRegular && host::Stat(first_path_) != *opened;
  }
  int links_left = host::kMostSymlinks;
  Pin(path, links_left);
}

// Name by name, because resolving the whole path fails while an old generation is being deleted.
void PinnedLinks::Pin(std::string_view path, int& links_left) {
  if (path.size() >= host::kLongestPath) return;
  for (std::size_t end = kNativePaths.RootSize(path); end < path.size();) {
    end = text::SkipWhile(path, end + 1, [](char c) { return !kNativePaths.IsSeparator(c); });
    const std::string_view entry = path.substr(0, end);
    if (targets_.contains(entry)) continue;
    const auto& target =
        targets_.emplace(entry, host::ReadSymlink(std::string(entry))).first->second;
    if (target && links_left-- > 0) {
      Pin(host::kUnresolvedPaths.Resolve(kNativePaths.Parent(entry), *target), links_left);
    }
  }
}

bool PinnedLinks::HasAnyLink() const {
  return std::any_of(targets_.begin(), targets_.end(),
                     [](const auto& each) { return each.second.has_value(); });
}

std::string PinnedLinks::FindSwapped() const {
  if (first_was_replaced_) return first_path_;
  for (const auto& [entry, target] : targets_) {
    if (target && host::ReadSymlink(entry) != target) return entry;
  }
  return "";
}

}  // namespace dotenv::sources
