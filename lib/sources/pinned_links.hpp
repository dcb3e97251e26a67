#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "host/file.hpp"

namespace dotenv::sources {

/// The symlinks that one load goes through. Kubernetes updates a volume by pointing its link
/// `..data` at a new generation, and many deployments do the same with `current`.
class PinnedLinks {
 public:
  /// Notes each link on the way to an absolute path, and the path itself. Call it before reading.
  void Pin(std::string_view path);
  /// A single file cannot mix generations. So while nothing is pinned, a load may open its first
  /// file and pass it to `PinLater`, which pins the way to it only if anything else is pinned.
  bool IsUnused() const { return targets_.empty() && first_path_.empty(); }
  void PinLater(const std::string& first_path, const host::FileInfo& as_opened);

  bool HasAnyLink() const;
  /// A path that has changed since it was pinned, or an empty string.
  std::string FindSwapped() const;

 private:
  void Pin(std::string_view path, int& links_left);

  std::map<std::string, std::optional<std::string>, std::less<>> targets_;  // nothing for no link
  std::string first_path_;
  std::optional<host::FileInfo> unpinned_first_;
  bool first_was_replaced_ = false;
};

}  // namespace dotenv::sources
