#pragma once

#include "host/posix/pipe.hpp"

namespace dotenv::host {

/// Ties the life of all that this process starts to its own. The process must lead its group and
/// have one thread. Everywhere that covers the group; on Linux it also covers what leaves the
/// group, and holds if this process is killed outright. The methods are async-signal-safe.
class Descendants {
 public:
  Descendants();

  /// Lets them outlive this process.
  void Spare();
  /// Sends SIGTERM to the children outside the group.
  static void TerminateStrays();
  /// Kills and reaps the children, whose own then take their place. Says whether there were any.
  static bool KillChildren();

 private:
  Pipe tripwire_;
};

}  // namespace dotenv::host
