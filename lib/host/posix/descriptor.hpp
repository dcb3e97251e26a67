#pragma once

#include <unistd.h>

#include <cerrno>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "host/file.hpp"

// Small helpers that the POSIX files share.
namespace dotenv::host {

class Descriptor {
 public:
  explicit Descriptor(int fd = -1) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(other.Release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor() {
    const int error = errno;
    if (fd_ >= 0) ::close(fd_);
    errno = error;
  }

  int Get() const { return fd_; }
  bool IsOpen() const { return fd_ >= 0; }
  int Release() { return std::exchange(fd_, -1); }

 private:
  int fd_;
};

inline tl::unexpected<Failure> LastFailure() {
  const int error = errno;
  if (error == ENOENT || error == ENOTDIR) {
    return tl::make_unexpected(Failure{Fault::kMissing, "No such file or directory"});
  }
  const Fault fault = error == EACCES || error == EPERM ? Fault::kDenied : Fault::kOther;
  return tl::make_unexpected(Failure{fault, std::generic_category().message(error)});
}

template <typename Call>
auto RetryIfInterrupted(Call call) {
  auto result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

/// On failure `errno` says why.
bool WriteAll(int fd, std::string_view bytes);
/// Makes what was written survive a loss of power. On failure `errno` says why.
bool Flush(int fd);

/// Every open descriptor is below it, and it is small where the limit is huge. Async-signal-safe.
std::optional<int> DescriptorTableSize();

/// The array that `exec` takes. It points into `strings`.
inline std::vector<char*> NullTerminated(const std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (const std::string& each : strings) pointers.push_back(const_cast<char*>(each.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace dotenv::host
