#include "host/background.hpp"

#include <unistd.h>

#include <algorithm>
#include <exception>
#include <system_error>
#include <utility>

#include "host/posix/signals.hpp"

namespace dotenv::host {

// A `std::thread` would get 128 KiB from musl, and 512 KiB on macOS.
BackgroundThread::BackgroundThread(std::function<void()> run) : run_(std::move(run)) {
  constexpr std::size_t kLeastStack = std::size_t{8} << 20;
  const auto start = [](void* call) -> void* {
    // A fault in a callback must still reach the program's crash handler.
    const sigset_t faults = SignalSet({SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS});
    ::pthread_sigmask(SIG_UNBLOCK, &faults, nullptr);
    (*static_cast<std::function<void()>*>(call))();
    return nullptr;
  };
  pthread_attr_t attributes;
  std::size_t usual = 0;
  ::pthread_attr_init(&attributes);
  ::pthread_attr_getstacksize(&attributes, &usual);
  ::pthread_attr_setstacksize(&attributes, std::max(usual, kLeastStack));
  // A thread starts with its maker's mask, so there is no moment without it.
  const BlockedSignals blocked;
  const int error = ::pthread_create(&thread_, &attributes, start, &run_);
  ::pthread_attr_destroy(&attributes);
  if (error != 0) throw std::system_error(error, std::generic_category());
}

BackgroundThread::~BackgroundThread() {
  // The thread cannot go on once it has destroyed its owner.
  if (::pthread_join(thread_, nullptr) != 0) std::terminate();
}

std::int64_t ProcessId() { return ::getpid(); }

}  // namespace dotenv::host
