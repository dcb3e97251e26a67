#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "host/file.hpp"

namespace dotenv::host {

/// Keeps other editors, in any process, away from a file until it is destroyed.
class FileEditor {
 public:
  /// Waits for its turn. `path` has no symlink as its last part; the file need not exist. A caller
  /// that has locked another file must pass that editor, since one lock may hold for both.
  static Result<FileEditor> Lock(const std::string& path, const FileEditor* held = nullptr);

  FileEditor(FileEditor&& other) noexcept
      : path_(std::move(other.path_)), lock_(std::exchange(other.lock_, -1)) {}
  FileEditor& operator=(FileEditor&&) = delete;
  ~FileEditor();

  /// Readers see the old content or the new, whatever happens. The mode and owner stay; a new file
  /// is for its owner alone if `make_private`. A file that no new one can stand for is overwritten
  /// in place, and then `Fault::kDamaged` means that `old_content` could not be put back.
  Result<void> Replace(std::string_view old_content, std::string_view content,
                       bool make_private) const;

  Result<void> Remove() const;

 private:
  FileEditor(std::string path, std::intptr_t lock) : path_(std::move(path)), lock_(lock) {}

  // The lock makes one name enough, so a killed editor's file is reused rather than left to pile
  // up.
  std::string DraftPath() const { return path_ + ".dotenv-draft"; }

  std::string path_;
  std::intptr_t lock_;
};

/// Takes all access from the group and others, where files have modes.
Result<void> MakePrivate(const std::string& path);

}  // namespace dotenv::host
