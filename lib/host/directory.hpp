#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/file.hpp"

// Names in the file system. Paths are UTF-8.
namespace dotenv::host {

Result<std::string> WorkingDirectory();
/// Lexical: it resolves no symlink, and asks for the working directory only if it must.
Result<std::string> Absolute(std::string_view path);
/// With every symlink resolved.
Result<std::string> Canonical(const std::string& path);
/// Nothing unless `path` is a symlink.
std::optional<std::string> ReadSymlink(const std::string& path);
Result<std::string> TemporaryDirectory();

struct Listing {
  std::vector<std::string> names;  ///< sorted
  bool complete = true;
};

/// The names that `wanted` accepts among the first `max_entries`.
Result<Listing> ListDirectory(const std::string& path, std::size_t max_entries,
                              bool (*wanted)(std::string_view name));

}  // namespace dotenv::host
