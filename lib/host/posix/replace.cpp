#include "host/replace.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cstdio>

#include "host/directory.hpp"
#include "host/posix/attributes.hpp"
#include "host/posix/descriptor.hpp"
#include "host/posix/mounts.hpp"
#include "host/posix/overwrite.hpp"

namespace dotenv::host {
namespace {

// False if the draft cannot have the file's owner, group and attributes.
Result<bool> WriteDraft(const std::string& draft, const std::string& path, std::string_view content,
                        bool make_private) {
  struct stat old {};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  if (exists && ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) != 0) return LastFailure();

  const mode_t mode = exists || make_private ? 0600 : 0666;
  Descriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  if (!file.IsOpen() && errno == EACCES)
    return tl::make_unexpected(Failure{Fault::kDenied, "this user may not write its directory"});
  struct stat fresh {};
  if (!file.IsOpen() || ::fstat(file.Get(), &fresh) != 0 ||
      (mode == 0600 && !DropGrants(file.Get())) || !WriteAll(file.Get(), content)) {
    return LastFailure();
  }
  if (exists) {
    const bool same_owner = fresh.st_uid == old.st_uid && fresh.st_gid == old.st_gid;
    if (!same_owner && ::fchown(file.Get(), old.st_uid, old.st_gid) != 0) return false;
    if (!CopyAttributes(path, file.Get())) return false;
    if (::fchmod(file.Get(), old.st_mode & 07777) != 0) return LastFailure();
  }
  if (!Flush(file.Get()) || ::close(file.Release()) != 0) return LastFailure();
  return true;
}

Descriptor OpenToLock(const std::string& path) {
  return Descriptor(
      ::open(path.empty() ? "." : path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
}

bool IsOpenDirectory(int file) {
  struct stat status {};
  return ::fstat(file, &status) == 0 && S_ISDIR(status.st_mode);
}

bool AreOneFile(int a, int b) {
  struct stat first {};
  struct stat second {};
  return a >= 0 && ::fstat(a, &first) == 0 && ::fstat(b, &second) == 0 &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

}  // namespace

// The lock is on the directory, since the file is replaced or does not exist yet. It is on the file
// where the directory may not be read, and for a mounted file, since each container that shares
// that has a directory of its own. Such a file is then overwritten, so that it stays.
Result<FileEditor> FileEditor::Lock(const std::string& path, const FileEditor* held) {
  return RetryRelativeIfDenied(path, [held](const std::string& route) -> Result<FileEditor> {
    Descriptor lock =
        OpenToLock(IsMountPoint(route) ? route : std::string(kNativePaths.Parent(route)));
    if (!lock.IsOpen() && errno == EACCES) {
      lock = OpenToLock(route);
      if (!lock.IsOpen() && errno == ENOENT) {
        return tl::make_unexpected(Failure{
            Fault::kDenied, "this user may not read its directory, so create the file first"});
      }
    }
    // A copy of a descriptor shares its lock.
    if (held != nullptr && AreOneFile(lock.Get(), static_cast<int>(held->lock_)))
      lock = Descriptor(::fcntl(static_cast<int>(held->lock_), F_DUPFD_CLOEXEC, 0));
    if (!lock.IsOpen() || RetryIfInterrupted([&] { return ::flock(lock.Get(), LOCK_EX); }) != 0) {
      return LastFailure();
    }
    return FileEditor(route, lock.Release());
  });
}

FileEditor::~FileEditor() {
  if (lock_ >= 0) ::close(static_cast<int>(lock_));
}

Result<void> FileEditor::Replace(std::string_view old_content, std::string_view content,
                                 bool make_private) const {
  if (!IsOpenDirectory(static_cast<int>(lock_))) return Overwrite(path_, old_content, content);
  const std::string draft = DraftPath();
  ::unlink(draft.c_str());
  Result<bool> replaced = WriteDraft(draft, path_, content, make_private);
  if (replaced.value_or(false) && std::rename(draft.c_str(), path_.c_str()) != 0)
    replaced = errno == EBUSY ? Result<bool>(false) : LastFailure();
  if (replaced.value_or(false)) {
    Flush(static_cast<int>(lock_));
    return {};
  }
  ::unlink(draft.c_str());
  return replaced.and_then([&](bool) { return Overwrite(path_, old_content, content); });
}

Result<void> FileEditor::Remove() const {
  if (::unlink(path_.c_str()) != 0) return LastFailure();
  return {};
}

Result<void> MakePrivate(const std::string& path) {
  return RetryRelativeIfDenied(path, [](const std::string& route) -> Result<void> {
    struct stat now {};
    if (::stat(route.c_str(), &now) != 0) return LastFailure();
    if ((now.st_mode & 077) != 0 && ::chmod(route.c_str(), now.st_mode & 0600) != 0)
      return LastFailure();
    const Descriptor file(::open(route.c_str(), O_RDONLY | O_CLOEXEC));
    if (!DropGrants(file.Get())) return LastFailure();
    return {};
  });
}

}  // namespace dotenv::host
