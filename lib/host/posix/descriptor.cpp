#include "host/posix/descriptor.hpp"

#include <fcntl.h>
#include <poll.h>

#ifdef __APPLE__
#include <libproc.h>
#endif

#include <array>

#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::host {

bool WriteAll(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(fd, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd writable{fd, POLLOUT, 0};
      ::poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool Flush(int fd) {
#ifdef F_FULLFSYNC
  // On macOS `fsync` stops at the drive's cache, but it is all that some file systems have.
  if (RetryIfInterrupted([fd] { return ::fcntl(fd, F_FULLFSYNC); }) == 0) return true;
  if (errno != ENOTSUP && errno != ENOTTY && errno != EINVAL) return false;
#endif
  return ::fsync(fd) == 0;
}

std::optional<int> DescriptorTableSize() {
#ifdef __APPLE__
  const int bytes = ::proc_pidinfo(::getpid(), PROC_PIDLISTFDS, 0, nullptr, 0);
  return bytes > 0 ? bytes / static_cast<int>(sizeof(proc_fdinfo)) : ::getdtablesize();
#else
  constexpr std::string_view kLabel = "\nFDSize:\t";
  const Descriptor file(::open("/proc/self/status", O_RDONLY | O_CLOEXEC));
  std::array<char, 1024> buffer{};
  const ssize_t size = ::read(file.Get(), buffer.data(), buffer.size());
  const std::string_view status(buffer.data(), size > 0 ? static_cast<std::size_t>(size) : 0);
  const std::size_t label = status.find(kLabel);
  if (label == text::kNpos) return std::nullopt;
  const std::string_view rest = status.substr(label + kLabel.size());
  return text::ParseInteger<int>(rest.substr(0, rest.find('\n')));
#endif
}

}  // namespace dotenv::host
