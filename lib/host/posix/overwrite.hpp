#pragma once

#include <string>
#include <string_view>

#include "host/file.hpp"

// Editing a file that a new one cannot replace, such as one that is bind-mounted or another user's.
namespace dotenv::host {

/// A private copy of `old_content` is on disk until the write is complete: beside the file, or else
/// in the temporary directory. After a failure, `old_content` is put back.
Result<void> Overwrite(const std::string& path, std::string_view old_content,
                       std::string_view content);

}  // namespace dotenv::host
