#include "host/posix/mounts.hpp"

#include <fcntl.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/syscall.h>
#endif

#include <array>
#include <cstdint>

#include "host/directory.hpp"
#include "host/file.hpp"
#include "text/chars.hpp"

namespace dotenv::host {

bool IsMountPoint(const std::string& path) {
#ifdef SYS_statx
  // The kernel's record as words, because not every C library declares it.
  std::array<std::uint64_t, 32> status{};
  constexpr std::size_t kAttributes = 1;
  constexpr std::size_t kKnownAttributes = 7;
  constexpr std::uint64_t kMountRoot = 0x2000;
  if (::syscall(SYS_statx, AT_FDCWD, path.c_str(), 0, 0, status.data()) == 0 &&
      (status[kKnownAttributes] & kMountRoot) != 0) {
    return (status[kAttributes] & kMountRoot) != 0;
  }
#endif
  // Linux before 5.8 and gVisor do not know that attribute.
  const auto canonical = Canonical(path);
  if (!canonical) return false;
  const auto table = InputFile::Open("/proc/self/mountinfo").and_then([](InputFile file) {
    return file.ReadAll(std::size_t{64} << 20, Deadline(std::chrono::seconds(1)));
  });
  return table && ListsMountPoint(*table, *canonical);
}

bool ListsMountPoint(std::string_view table, std::string_view path) {
  constexpr int kFieldOfMountPoint = 5;
  std::string escaped(path);
  for (const auto& [character, escape] :
       {std::pair{"\\", "\\134"}, {" ", "\\040"}, {"\t", "\\011"}, {"\n", "\\012"}}) {
    escaped = text::ReplaceAll(escaped, character, escape);
  }
  bool is_listed = false;
  text::ForEachPiece(table, '\n', [&](std::string_view line) {
    int count = 0;
    text::ForEachPiece(line, ' ', [&](std::string_view field) {
      if (++count == kFieldOfMountPoint && field == escaped) is_listed = true;
    });
  });
  return is_listed;
}

}  // namespace dotenv::host
