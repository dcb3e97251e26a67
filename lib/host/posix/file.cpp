#include "host/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#ifdef __linux__
#include <sys/vfs.h>
#endif

#include <vector>

#include "host/directory.hpp"
#include "host/posix/attributes.hpp"
#include "host/posix/descriptor.hpp"

namespace dotenv::host {
namespace {

static_assert(sizeof(off_t) == 8, "define _FILE_OFFSET_BITS=64");

std::int64_t Nanoseconds(const timespec& time) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000 +
                                   static_cast<std::uint64_t>(time.tv_nsec));
}

FileInfo ToInfo(const struct stat& status) {
  FileInfo info;
  if (!S_ISREG(status.st_mode)) {
    info.type = S_ISDIR(status.st_mode) ? FileType::kDirectory : FileType::kStream;
  }
  info.id = {static_cast<std::uint64_t>(status.st_dev), status.st_ino};
  info.size = static_cast<std::uint64_t>(status.st_size);
#ifdef __APPLE__
  info.modified = Nanoseconds(status.st_mtimespec);
  info.changed = Nanoseconds(status.st_ctimespec);
#else
  info.modified = Nanoseconds(status.st_mtim);
  info.changed = Nanoseconds(status.st_ctim);
#endif
  info.mode = status.st_mode & 07777U;
#ifdef __APPLE__
  // A pipe that has no name claims the mode 660, though no group can reach it.
  if (S_ISFIFO(status.st_mode) && status.st_dev == 0) info.mode = 0600;
#endif
  info.owner = status.st_uid;
  return info;
}

Result<FileInfo> Inspect(const std::string& path, int flags) {
  return RetryRelativeIfDenied(path, [flags](const std::string& route) -> Result<FileInfo> {
    struct stat status {};
    if (::fstatat(AT_FDCWD, route.c_str(), &status, flags) != 0) return LastFailure();
    return ToInfo(status);
  });
}

// It waits for one slice of time at most. On macOS, `poll` reports neither the end of a named FIFO
// nor anything about a device.
bool StreamIsReady(int fd) {
  std::vector<fd_set> sets(static_cast<std::size_t>(fd / FD_SETSIZE) + 1);
  FD_SET(fd % FD_SETSIZE, &sets.back());
  timeval slice{0, suseconds_t{Deadline::kSliceMilliseconds} * 1000};
  return ::select(fd + 1, sets.data(), nullptr, nullptr, &slice) > 0;
}

}  // namespace

Result<FileInfo> Stat(const std::string& path) { return Inspect(path, 0); }

std::optional<std::uint32_t> EntryOwner(const std::string& path) {
  const auto entry = Inspect(path, AT_SYMLINK_NOFOLLOW);
  return entry ? std::optional(entry->owner) : std::nullopt;
}

std::uint32_t CurrentUser() { return ::geteuid(); }

Result<InputFile> InputFile::Open(const std::string& path, Symlinks symlinks) {
  const bool report = symlinks == Symlinks::kReport;
  const int flags = O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY | (report ? O_NOFOLLOW : 0);
  return RetryRelativeIfDenied(path, [&](const std::string& route) -> Result<InputFile> {
    const int fd = RetryIfInterrupted([&] { return ::open(route.c_str(), flags); });
    if (fd >= 0) return Adopt(fd);
    // FreeBSD says EMLINK.
    if (report && (errno == ELOOP || errno == EMLINK)) {
      return tl::make_unexpected(Failure{Fault::kSymlink});
    }
    return LastFailure();
  });
}

Result<InputFile> InputFile::StandardInput() {
  const int fd = ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3);
  if (fd < 0) return LastFailure();
  return Adopt(fd);
}

InputFile::~InputFile() {
  if (handle_ != kClosed) ::close(static_cast<int>(handle_));
}

bool InputFile::IsPrivate() const {
  return AdmitsOnly(static_cast<int>(handle_), info_.mode, {info_.owner, CurrentUser()});
}

bool InputFile::IsOnReadOnlyMount() const {
  struct statvfs mount {};
  return ::fstatvfs(static_cast<int>(handle_), &mount) == 0 && (mount.f_flag & ST_RDONLY) != 0;
}

Result<FileInfo> InputFile::Describe() const {
  struct stat status {};
  if (::fstat(static_cast<int>(handle_), &status) != 0) return LastFailure();
  return ToInfo(status);
}

Result<std::size_t> InputFile::ReadSome(char* buffer, std::size_t size,
                                        const Deadline& deadline) const {
  const int fd = static_cast<int>(handle_);
  while (true) {
    if (info_.type == FileType::kStream) {
      // A FIFO that has no writer yet reads as empty, so wait before reading.
      if (deadline.Passed()) return tl::make_unexpected(Failure{Fault::kTimedOut});
      if (!StreamIsReady(fd)) continue;
    }
    const ssize_t count = ::read(fd, buffer, size);
    if (count >= 0) return static_cast<std::size_t>(count);
    const bool waiting = errno == EAGAIN && info_.type == FileType::kStream;
    if (errno != EINTR && !waiting) return LastFailure();
  }
}

bool InputFile::Rewind() const { return ::lseek(static_cast<int>(handle_), 0, SEEK_SET) == 0; }

// gVisor reports the end of every named FIFO that has had a writer at any time. Linux itself tells
// a new reader of no end until a writer has come and gone.
bool InputFile::MayAwaitWriter() const {
#ifdef __linux__
  constexpr int kUnnamedPipes = 0x50495045;
  const int fd = static_cast<int>(handle_);
  struct stat status {};
  struct statfs file_system {};
  // Whoever opened it to block has already waited.
  if ((::fcntl(fd, F_GETFL) & O_NONBLOCK) == 0 || ::fstat(fd, &status) != 0 ||
      !S_ISFIFO(status.st_mode) || ::fstatfs(fd, &file_system) != 0 ||
      file_system.f_type == kUnnamedPipes)
    return false;
  const std::string path = "/proc/self/fd/" + std::to_string(fd);
  const Descriptor again(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  pollfd ended{again.Get(), POLLIN, 0};
  return ::poll(&ended, 1, 0) > 0;
#else
  return false;
#endif
}

}  // namespace dotenv::host
