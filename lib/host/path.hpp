#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace dotenv::host {

/// Operations on UTF-8 paths by one platform's rules, so that both sets run anywhere.
struct PathRules {
  bool windows = false;
  /// `Resolve` asks it before a `..` takes off the directory's last name. It may give the directory
  /// another spelling, or return false to keep the `..`. Without it, all is lexical.
  bool (*may_leave)(std::string& directory) = nullptr;

  char Separator() const { return windows ? '\\' : '/'; }
  bool IsSeparator(char c) const { return c == '/' || (windows && c == '\\'); }

  /// Whether it names the same place from any working directory and drive.
  bool IsAbsolute(std::string_view path) const;
  /// Whether it is one of Windows's named pipes. Any look at one uses up a connection.
  bool IsNamedPipe(std::string_view path) const;
  /// Whether it is `~`, or starts with that and a separator.
  bool StartsAtHome(std::string_view path) const {
    return path.starts_with('~') && (path.size() == 1 || IsSeparator(path[1]));
  }
  /// `path` as seen from `base`, with no `.`, doubled or trailing separator, and no needless `..`.
  std::string Resolve(std::string_view base, std::string_view path) const;
  /// All before the last separator. A root is its own parent.
  std::string_view Parent(std::string_view path) const;
  /// All after the last separator.
  std::string_view FileName(std::string_view path) const;

  /// With one final separator, so that all below the directory starts with it.
  std::string AsPrefix(std::string directory) const {
    if (!directory.ends_with(Separator())) directory += Separator();
    return directory;
  }

  /// On Windows a long path opens only in its `\\?\` form. Any other stays as it is.
  std::string ForSystem(std::string_view path) const;

  /// The size of `/`, `C:`, `C:\` or `\\server\share\` at the start.
  std::size_t RootSize(std::string_view path) const;
};

/// Lexical. For a path that may hold `..`, see host/directory.hpp.
inline constexpr PathRules kNativePaths{std::filesystem::path::preferred_separator != '/'};

/// Keeps every `..`.
inline constexpr PathRules kUnresolvedPaths{kNativePaths.windows,
                                            [](std::string& /*directory*/) { return false; }};

inline std::string NativeToUtf8(std::string_view native) { return std::string(native); }
std::string NativeToUtf8(std::wstring_view native);
inline std::string ToUtf8(const std::filesystem::path& path) { return NativeToUtf8(path.native()); }
/// Where paths are UTF-16, an invalid byte becomes U+FFFD.
std::filesystem::path FromUtf8(std::string_view path);

}  // namespace dotenv::host
