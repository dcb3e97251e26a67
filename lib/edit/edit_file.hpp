#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "edit/draft.hpp"
#include "host/replace.hpp"

namespace dotenv::edit {

struct Creation {
  bool allowed = false;
  bool is_secret = false;
  bool even_if_it_exists = false;  ///< a change makes it its owner's alone
};

/// A file that no other editor touches while this lives. It wipes the bytes that it has held.
class LockedFile {
 public:
  /// To lock a second file, pass the first as `held`.
  static tl::expected<LockedFile, LoadError> Open(const std::filesystem::path& file,
                                                  const Limits& limits, Creation creation,
                                                  const LockedFile* held = nullptr);
  LockedFile(LockedFile&&) = default;
  ~LockedFile();

  /// True if the bytes differ from the file's.
  tl::expected<bool, LoadError> Write(std::string bytes);
  /// Takes back a `Write`: the file has its old bytes again, or is gone if it was new.
  bool Undo() const;
  /// Whether a `Write` failed halfway, which only one that overwrites in place can.
  bool IsDamaged() const { return is_damaged_; }

  const std::string& Path() const { return path_; }  ///< absolute
  const std::string& OldBytes() const { return old_bytes_; }

 private:
  LockedFile(std::string path, std::string target, host::FileEditor editor)
      : path_(std::move(path)), target_(std::move(target)), editor_(std::move(editor)) {}

  std::string path_;
  std::string target_;  // of the path's symlinks
  host::FileEditor editor_;
  std::size_t max_size_ = 0;
  Creation creation_;
  bool existed_ = false;
  bool is_damaged_ = false;
  std::string old_bytes_;
  std::string new_bytes_;
};

/// Locks the file, and writes the bytes that `change` makes of it. True if they differ.
tl::expected<bool, LoadError> EditFile(const std::filesystem::path& file,
                                       const EditOptions& options, Creation creation,
                                       const std::function<Draft::Bytes(const Draft&)>& change);

}  // namespace dotenv::edit
