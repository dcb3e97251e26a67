#pragma once

#include <fcntl.h>
#include <sys/stat.h>

#include <boost/test/unit_test.hpp>

#include "host/posix/descriptor.hpp"
#include "support/live.hpp"

namespace dotenv::test {

/// A FIFO named "alive". A process to watch writes a line to it, and keeps it open.
class Liveness {
 public:
  Liveness() {
    BOOST_REQUIRE(mkfifo("alive", 0600) == 0);
    fifo_ = host::Descriptor(open("alive", O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  }

  bool Starts() {
    return Eventually([this] { return IsHeld() && started_; });
  }
  bool Ends() {
    return Eventually([this] { return !IsHeld(); }) && started_;
  }
  bool IsHeld() {
    char byte = 0;
    const ssize_t count = read(fifo_.Get(), &byte, 1);
    started_ = started_ || count > 0;
    return count > 0 ? IsHeld() : count < 0;
  }

 private:
  host::Descriptor fifo_;
  bool started_ = false;
};

}  // namespace dotenv::test
