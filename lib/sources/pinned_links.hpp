#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace dotenv::sources {

/// The symlinks that one load goes through. Kubernetes updates a volume by pointing its link
/// `..data` at a new generation, and many deployments do the same with `current`.
class PinnedLinks {
 public:
  /// Notes each link on the way to an absolute path, and the path itself. Call it before reading.
  void Pin(std::string_view path);
  /// A link that has changed since it was pinned, or an empty string.
  std::string FindSwapped() const;

 private:
  void Pin(std::string_view path, int& links_left);

  std::map<std::string, std::optional<std::string>, std::less<>> targets_;  // nothing for no link
};

}  // namespace dotenv::sources
