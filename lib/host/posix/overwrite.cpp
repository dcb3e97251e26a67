#include "host/posix/overwrite.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cstdlib>

#include "host/directory.hpp"
#include "host/posix/attributes.hpp"
#include "host/posix/descriptor.hpp"

namespace dotenv::host {
namespace {

// Each has a name of its own, so that a later edit never replaces one that a kill left behind.
Result<std::string> SaveCopy(const std::string& path, std::string_view content) {
  std::string copy = path + ".dotenv-backup-XXXXXX";
  const Descriptor file(::mkostemp(copy.data(), O_CLOEXEC));
  if (!file.IsOpen()) return LastFailure();
  if (DropGrants(file.Get()) && WriteAll(file.Get(), content) && Flush(file.Get())) return copy;
  auto failure = LastFailure();
  ::unlink(copy.c_str());
  return failure;
}

// Cutting comes last, so that the old content can be put back without new space.
bool Fill(int file, std::string_view content) {
  return ::lseek(file, 0, SEEK_SET) == 0 && WriteAll(file, content) &&
         ::ftruncate(file, static_cast<off_t>(content.size())) == 0 && Flush(file);
}

}  // namespace

Result<void> Overwrite(const std::string& path, std::string_view old_content,
                       std::string_view content) {
  const Descriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
  if (!file.IsOpen()) return LastFailure();
  auto copy = SaveCopy(path, old_content);
  if (!copy) {
    copy = TemporaryDirectory().and_then([&](const std::string& directory) {
      return SaveCopy(kFilePaths.Resolve(directory, kNativePaths.FileName(path)), old_content);
    });
  }
  if (!copy)
    return tl::make_unexpected(Failure{
        Fault::kOther, "it must be overwritten in place, and no copy can be kept meanwhile (" +
                           copy.error().reason + ")"});

  Result<void> done;
  if (!Fill(file.Get(), content)) {
    done = LastFailure();
    if (!Fill(file.Get(), old_content)) {
      return tl::make_unexpected(
          Failure{Fault::kDamaged, done.error().reason + "; its old content is in " + *copy});
    }
  }
  ::unlink(copy->c_str());
  return done;
}

}  // namespace dotenv::host
