#pragma once

#include <optional>
#include <thread>

#include "host/console.hpp"
#include "host/windows/handle.hpp"

namespace dotenv::host {

/// A pipe for a child to write to, and a thread that filters what comes out of it into `target`.
class Relay {
 public:
  Relay(HANDLE target, Filter filter);
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;
  ~Relay() { Finish(); }

  /// It can be inherited. Null if there is no pipe.
  HANDLE Entrance() const { return entrance_.Get(); }
  /// Waits until every writer has gone, and says whether output was lost.
  std::optional<Failure> Finish();

 private:
  void Pass(Handle exit, HANDLE target, const Filter& filter);

  Handle entrance_;
  std::optional<Failure> loss_;
  std::thread thread_;
};

/// Whether what is written to the two ends up in one place, as far as can be told.
bool IsSameTarget(HANDLE a, HANDLE b);

}  // namespace dotenv::host
