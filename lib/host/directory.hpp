#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "host/file.hpp"
#include "host/path.hpp"

// Names in the file system. Paths are UTF-8.
namespace dotenv::host {

/// With these two, `..` means what it means to the system: after a symlink it leaves the link's
/// target. No other symlink is resolved. After a missing directory, the first keeps the `..`, so
/// that opening fails. The second, for paths that need not exist yet, takes off that directory's
/// name.
extern const PathRules kFilePaths;
extern const PathRules kValuePaths;

/// What one lookup may follow, and the size of its path, on Linux.
inline constexpr int kMostSymlinks = 40;
inline constexpr std::size_t kLongestPath = 4096;

/// While it lives, `directory` stands for its thread's working directory, in commands too. An empty
/// one is filled in when that is first asked for.
class DirectoryScope {
 public:
  explicit DirectoryScope(std::string& directory);
  DirectoryScope(const DirectoryScope&) = delete;
  DirectoryScope& operator=(const DirectoryScope&) = delete;
  ~DirectoryScope();

 private:
  std::string* outer_;
};

Result<std::string> WorkingDirectory();
/// The same, but empty where the process is there already.
std::string DirectoryForChild();
/// It asks for the working directory only if it must.
Result<std::string> Absolute(std::string_view path, const PathRules& rules = kFilePaths);
/// An absolute path as seen from the working directory, or nothing. The system can follow it even
/// where a directory above both may not be searched.
std::optional<std::string> FromWorkingDirectory(const std::string& path);

/// What `call` gives for the path, or if access is denied, for the path from the working directory.
template <typename Call>
auto RetryRelativeIfDenied(const std::string& path, Call call) {
  auto result = call(path);
  if (result || result.error().fault != Fault::kDenied) return result;
  const auto relative = FromWorkingDirectory(path);
  return relative ? call(*relative) : std::move(result);
}

/// Whether the directory has `.git`, which in a worktree or a submodule is a file.
inline bool IsRepositoryTop(std::string_view directory, const PathRules& rules = kNativePaths) {
  return Stat(rules.Resolve(directory, ".git")).has_value();
}

/// With every symlink resolved.
Result<std::string> Canonical(const std::string& path);
/// Nothing unless `path` is a symlink.
std::optional<std::string> ReadSymlink(const std::string& path);
/// Follows symlinks until the last name is none. The file at the end need not exist.
Result<std::string> FinalTarget(std::string path);
Result<std::string> TemporaryDirectory();

struct Listing {
  std::vector<std::string> names;  ///< sorted
  bool complete = true;
  std::set<std::string> regular_files{};  ///< those of the names that are such, and no symlinks
};

/// The names that `wanted` accepts among the first `max_entries`.
Result<Listing> ListDirectory(const std::string& path, std::size_t max_entries,
                              bool (*wanted)(std::string_view name));

}  // namespace dotenv::host
