#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "host/file.hpp"

namespace dotenv::host {

struct Listing {
  std::vector<std::string> names;  ///< sorted
  bool complete = true;
  /// It was read in one step. Otherwise it may lack a file that was being replaced meanwhile.
  bool is_atomic = false;
  /// Two directories differ if these do, unless one is 0.
  std::uint64_t inode = 0;
};

/// The names that `wanted` accepts among the first `max_entries`. With `Symlinks::kReport` it fails
/// if the path's last name is a symlink.
Result<Listing> ListDirectory(const std::string& path, std::size_t max_entries,
                              bool (*wanted)(std::string_view name),
                              Symlinks symlinks = Symlinks::kFollow);

}  // namespace dotenv::host
