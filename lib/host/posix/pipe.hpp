#pragma once

#include <fcntl.h>

#include "host/posix/descriptor.hpp"

namespace dotenv::host {

/// Above the standard three, which a daemon may have closed and a child must set up.
inline Descriptor AboveStandard(Descriptor fd) {
  if (!fd.IsOpen() || fd.Get() > STDERR_FILENO) return fd;
  return Descriptor(::fcntl(fd.Get(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
}

/// Both ends are above the standard three, and close on `exec`.
struct Pipe {
  Pipe() {
    int ends[2] = {-1, -1};
#ifdef __APPLE__
    if (::pipe(ends) != 0) return;
    for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
#else
    if (::pipe2(ends, O_CLOEXEC) != 0) return;
#endif
    reader = AboveStandard(Descriptor(ends[0]));
    writer = AboveStandard(Descriptor(ends[1]));
  }

  bool IsOpen() const { return reader.IsOpen() && writer.IsOpen(); }

  Descriptor reader;
  Descriptor writer;
};

}  // namespace dotenv::host
