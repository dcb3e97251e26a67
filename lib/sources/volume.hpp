#pragma once

#include <map>
#include <string>

// Kubernetes updates a mounted directory by pointing its symlink `..data` at a new generation.
namespace dotenv::sources {

/// The target of the directory's `..data`, or an empty string.
std::string GenerationOf(const std::string& directory);

/// The generations that one load relies on.
class PinnedVolumes {
 public:
  void Pin(const std::string& directory, const std::string& generation);
  /// A directory that has been swapped since it was pinned, or an empty string.
  std::string FindSwapped() const;

 private:
  std::map<std::string, std::string> generations_;
};

}  // namespace dotenv::sources
