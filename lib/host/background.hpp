#pragma once

#include <cstdint>
#include <functional>
#include <thread>

#ifndef _WIN32
#include <pthread.h>
#endif

// What a thread inside somebody else's program must mind.
namespace dotenv::host {

/// The thread takes no signal that is sent to the process, whatever the program blocks later. It
/// has the stack of a usual main thread, so that it can load whatever that can.
class BackgroundThread {
 public:
  /// Throws `std::system_error` if it cannot start.
  explicit BackgroundThread(std::function<void()> run);
  BackgroundThread(const BackgroundThread&) = delete;
  BackgroundThread& operator=(const BackgroundThread&) = delete;
  /// Waits for it to end.
  ~BackgroundThread();

 private:
  std::function<void()> run_;
#ifdef _WIN32
  std::thread thread_;
#else
  pthread_t thread_{};
#endif
};

/// It differs after a `fork`, which leaves the other threads behind.
std::int64_t ProcessId();

/// Has `before` called ahead of each `fork`, and `after` in both processes. It is inline, because
/// the encryption library calls it.
inline bool AroundFork([[maybe_unused]] void (*before)(),
                       [[maybe_unused]] void (*after)()) noexcept {
#ifdef _WIN32
  return true;
#else
  return ::pthread_atfork(before, after, after) == 0;
#endif
}

}  // namespace dotenv::host
