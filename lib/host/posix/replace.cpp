#include "host/replace.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cstdio>

#include "host/directory.hpp"
#include "host/posix/attributes.hpp"
#include "host/posix/descriptor.hpp"
#include "text/chars.hpp"

namespace dotenv::host {
namespace {

Result<void> WriteDraft(const std::string& draft, const std::string& path, std::string_view content,
                        bool make_private) {
  struct stat old {};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  if (exists && ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) != 0) return LastFailure();

  const mode_t mode = exists || make_private ? 0600 : 0666;
  Descriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  struct stat fresh {};
  if (!file.IsOpen() || ::fstat(file.Get(), &fresh) != 0 || !WriteAll(file.Get(), content)) {
    return LastFailure();
  }
  if (exists) {
    const bool same_owner = fresh.st_uid == old.st_uid && fresh.st_gid == old.st_gid;
    if (!same_owner && ::fchown(file.Get(), old.st_uid, old.st_gid) != 0) {
      return tl::make_unexpected(Failure{Fault::kOther, "its owner and group cannot be kept"});
    }
    if (!CopyAttributes(path, file.Get()) || ::fchmod(file.Get(), old.st_mode & 07777) != 0) {
      return LastFailure();
    }
  }
  if (::fsync(file.Get()) != 0 || ::close(file.Release()) != 0) return LastFailure();
  return {};
}

}  // namespace

// The lock is on the directory: the file itself is replaced, or does not exist yet.
Result<FileEditor> FileEditor::Lock(const std::string& path) {
  return ByEitherRoute(path, [](const std::string& route) -> Result<FileEditor> {
    const std::string parent(kNativePaths.Parent(route));
    Descriptor directory(
        ::open(parent.empty() ? "." : parent.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (!directory.IsOpen() ||
        RetryIfInterrupted([&] { return ::flock(directory.Get(), LOCK_EX); }) != 0) {
      return LastFailure();
    }
    return FileEditor(route, directory.Release());
  });
}

FileEditor::~FileEditor() {
  if (lock_ >= 0) ::close(static_cast<int>(lock_));
}

Result<void> FileEditor::Replace(std::string_view content, bool make_private) const {
  const std::string draft = DraftPath();
  ::unlink(draft.c_str());
  Result<void> done = WriteDraft(draft, path_, content, make_private);
  if (done && std::rename(draft.c_str(), path_.c_str()) != 0) done = LastFailure();
  if (done) {
    ::fsync(static_cast<int>(lock_));
  } else {
    ::unlink(draft.c_str());
  }
  return done;
}

}  // namespace dotenv::host
