#pragma once

#include <pthread.h>

#include <csignal>
#include <initializer_list>

namespace dotenv::host {

inline sigset_t SignalSet(std::initializer_list<int> signals) {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : signals) sigaddset(&set, signal);
  return set;
}

inline sigset_t AllSignals() {
  sigset_t set;
  sigfillset(&set);
  return set;
}

/// Whether a blocked signal has arrived. If so, it is pending no longer.
inline bool TakeSignal(int signal) {
  sigset_t pending;
  if (::sigpending(&pending) != 0 || sigismember(&pending, signal) != 1) return false;
  const sigset_t wanted = SignalSet({signal});
  return ::sigwait(&wanted, &signal) == 0;
}

/// Blocks all signals in this thread while it lives.
class BlockedSignals {
 public:
  BlockedSignals() {
    const sigset_t all = AllSignals();
    ::pthread_sigmask(SIG_SETMASK, &all, &before_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals() { ::pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace dotenv::host
