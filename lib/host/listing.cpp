#include "host/listing.hpp"

#include <algorithm>

#include "host/directory.hpp"

#ifdef __linux__
#include <dirent.h>
#include <fcntl.h>
#include <sys/syscall.h>

#include <cstring>
#include <limits>

#include "host/posix/descriptor.hpp"
#else
#include <boost/filesystem/directory.hpp>

#include "host/boost_filesystem.hpp"
#endif

namespace dotenv::host {
namespace {

struct Collector {
  // False once it has seen enough.
  bool Add(std::string_view name) {
    listing.complete = entries_left-- > 0;
    if (listing.complete && wanted(name)) listing.names.emplace_back(name);
    return listing.complete;
  }

  std::size_t entries_left;
  bool (*wanted)(std::string_view name);
  Listing listing{};
};

#ifdef __linux__

// Neither Boost nor `readdir` says how many steps a listing took, and both take 32 KB of heap and
// a further system call for each directory.
Result<Listing> List(const std::string& path, Symlinks symlinks, Collector collector) {
  const int flags =
      O_RDONLY | O_DIRECTORY | O_CLOEXEC | (symlinks == Symlinks::kReport ? O_NOFOLLOW : 0);
  const Descriptor directory(RetryIfInterrupted([&] { return ::open(path.c_str(), flags); }));
  if (!directory.IsOpen()) return LastFailure();
  // With 64-bit offsets, a `dirent` starts as the kernel's record does.
  dirent head{};
  static_assert(offsetof(dirent, d_name) == 19);
  char records[8192];
  int steps = 0;
  // ext4 gives its last entry this offset, which saves a call that finds no more.
  for (; head.d_off != std::numeric_limits<std::int64_t>::max(); ++steps) {
    const long size = RetryIfInterrupted(
        [&] { return ::syscall(SYS_getdents64, directory.Get(), records, sizeof records); });
    if (size < 0) return LastFailure();
    if (size == 0) break;
    for (const char* record = records; record < records + size; record += head.d_reclen) {
      std::memcpy(&head, record, offsetof(dirent, d_name));
      const std::string_view name = record + offsetof(dirent, d_name);
      if (name == ".") {
        collector.listing.inode = head.d_ino;
      } else if (name != ".." && !collector.Add(name)) {
        return std::move(collector.listing);
      }
    }
  }
  collector.listing.is_atomic = steps == 1;
  return std::move(collector.listing);
}

#else

Result<Listing> List(const std::string& path, Symlinks symlinks, Collector collector) {
  if (symlinks == Symlinks::kReport && ReadSymlink(path))
    return tl::make_unexpected(Failure{Fault::kSymlink});
  boost::system::error_code error;
  const boost::filesystem::directory_iterator end;
  boost::filesystem::directory_iterator entry(ToBoostPath(path), error);
  while (!error && entry != end && collector.Add(ToText(entry->path().filename())))
    entry.increment(error);
  if (error) return Failed(error);
  return std::move(collector.listing);
}

#endif

}  // namespace

Result<Listing> ListDirectory(const std::string& path, std::size_t max_entries,
                              bool (*wanted)(std::string_view name), Symlinks symlinks) {
  auto listing = ByEitherRoute(path, [&](const std::string& route) {
    return List(route, symlinks, {max_entries, wanted});
  });
  if (listing) std::sort(listing->names.begin(), listing->names.end());
  return listing;
}

}  // namespace dotenv::host
