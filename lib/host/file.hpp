#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <utility>

#include "host/deadline.hpp"

// Reading files. Paths are UTF-8.
namespace dotenv::host {

enum class Fault { kMissing, kDangling, kDenied, kSymlink, kTooLarge, kTimedOut, kDamaged, kOther };

struct Failure {
  Fault fault = Fault::kOther;
  std::string reason{};
};

template <typename T>
using Result = tl::expected<T, Failure>;

enum class FileType { kRegular, kDirectory, kStream };

/// A volume, then a number of up to 128 bits.
using FileId = std::array<std::uint64_t, 3>;

/// Windows has no modes or numeric owners: there every file is private and the current user's.
struct FileInfo {
  FileType type = FileType::kRegular;
  FileId id{};
  std::uint64_t size = 0;
  std::int64_t modified = 0;  ///< nanoseconds since 1970
  std::int64_t changed = 0;
  std::uint32_t mode = 0600;
  std::uint32_t owner = 0;

  friend bool operator==(const FileInfo&, const FileInfo&) = default;
};

/// Follows symlinks.
Result<FileInfo> Stat(const std::string& path);
/// False if either is missing.
inline bool IsSameFile(const std::string& a, const std::string& b) {
  const auto first = Stat(a);
  const auto second = Stat(b);
  return first && second && first->id == second->id;
}
/// The owner of the entry itself, which may be a symlink.
std::optional<std::uint32_t> EntryOwner(const std::string& path);
std::uint32_t CurrentUser();

enum class Symlinks { kFollow, kReport };

/// An open file, so that what is checked is what is read. Opening never blocks.
class InputFile {
 public:
  /// With `Symlinks::kReport`, a symlink fails as `Fault::kSymlink` where the platform can tell.
  static Result<InputFile> Open(const std::string& path, Symlinks symlinks = Symlinks::kFollow);
  static Result<InputFile> StandardInput();

  InputFile(InputFile&& other) noexcept
      : handle_(std::exchange(other.handle_, kClosed)), info_(other.info_) {}
  InputFile& operator=(InputFile&& other) noexcept {
    std::swap(handle_, other.handle_);
    std::swap(info_, other.info_);
    return *this;
  }
  ~InputFile();

  const FileInfo& Info() const { return info_; }

  /// Whether nobody has access but its owner and, by its access list, the current user.
  bool IsPrivate() const;
  /// The command that would make it so.
  std::string CommandToMakePrivate() const {
    return (info_.mode & 077) != 0 ? "chmod 600" : "chmod -N";
  }
  bool IsOnReadOnlyMount() const;

  /// All of it. A regular file whose size changes meanwhile is read again, a few times at most.
  Result<std::string> ReadAll(std::size_t max_size, const Deadline& deadline);

 private:
  static constexpr std::intptr_t kClosed = -1;

  explicit InputFile(std::intptr_t handle) : handle_(handle) {}
  static Result<InputFile> Adopt(std::intptr_t handle);

  Result<std::string> ReadToEnd(std::size_t max_size, const Deadline& deadline);

  // The platform's part.
  Result<FileInfo> Describe() const;
  Result<std::size_t> ReadSome(char* buffer, std::size_t size, const Deadline& deadline) const;
  bool Rewind() const;
  // For a stream that has ended before its first byte: whether its writer may be yet to come.
  bool MayAwaitWriter() const;

  std::intptr_t handle_;
  FileInfo info_;
};

}  // namespace dotenv::host
