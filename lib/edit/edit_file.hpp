#pragma once

#include <filesystem>
#include <functional>

#include "edit/draft.hpp"

namespace dotenv::edit {

struct Creation {
  bool allowed = false;
  bool is_secret = false;
  bool even_if_it_exists = false;  ///< a change makes it its owner's alone
};

/// Locks the file, and writes the bytes that `change` makes of its path and old bytes. True if they
/// differ. Both are wiped afterwards. Calls must not nest: a lock may hold for a whole directory.
tl::expected<bool, LoadError> RewriteFile(
    const std::filesystem::path& file, const Limits& limits, Creation creation,
    const std::function<Draft::Bytes(const std::string& path, const std::string& bytes)>& change);

/// The same for an edit of its statements.
tl::expected<bool, LoadError> EditFile(const std::filesystem::path& file,
                                       const EditOptions& options, Creation creation,
                                       const std::function<Draft::Bytes(const Draft&)>& change);

}  // namespace dotenv::edit
