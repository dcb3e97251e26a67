#pragma once

#include <string>
#include <string_view>

namespace dotenv::host {

/// Whether a file is mounted at the path. Only Linux can tell.
bool IsMountPoint(const std::string& path);

/// Whether a table in the form of /proc/self/mountinfo has a mount at the canonical path.
bool ListsMountPoint(std::string_view table, std::string_view path);

}  // namespace dotenv::host
