#pragma once

#include <filesystem>
#include <functional>

#include "edit/draft.hpp"

namespace dotenv::edit {

struct Creation {
  bool allowed = false;
  bool is_secret = false;
};

/// Locks the file, and writes the bytes that `change` gives for it. True if they differ from the
/// old.
tl::expected<bool, LoadError> EditFile(const std::filesystem::path& file,
                                       const EditOptions& options, Creation creation,
                                       const std::function<Draft::Bytes(const Draft&)>& change);

}  // namespace dotenv::edit
