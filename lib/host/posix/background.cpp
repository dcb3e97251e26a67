#include "host/background.hpp"

#include <unistd.h>

#include <utility>

#include "host/posix/signals.hpp"

namespace dotenv::host {

std::thread StartBackgroundThread(std::function<void()> run) {
  // A thread starts with its maker's mask, so there is no moment without it.
  const BlockedSignals blocked;
  return std::thread([run = std::move(run)] {
    // A fault in a callback must still reach the program's crash handler.
    const sigset_t faults = SignalSet({SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS});
    ::pthread_sigmask(SIG_UNBLOCK, &faults, nullptr);
    run();
  });
}

std::int64_t ProcessId() { return ::getpid(); }

}  // namespace dotenv::host
