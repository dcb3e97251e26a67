#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#ifdef _MSC_VER
#include <intrin.h>
#endif

#ifndef _WIN32
#include <pthread.h>
#endif

#ifdef __linux__
#include <sys/auxv.h>
#include <sys/resource.h>
#endif

// All of this is inline, because the encryption library calls it.
namespace dotenv::host {

#ifdef _WIN32
// It is declared here to keep the macros of <windows.h> from the parsers.
using UlongPtr = std::conditional_t<sizeof(void*) == 8, unsigned long long, unsigned long>;
extern "C" __declspec(dllimport) void __stdcall GetCurrentThreadStackLimits(UlongPtr*, UlongPtr*);
#endif

/// The addresses of a stack, which grows down.
struct StackBounds {
  bool Contains(std::uintptr_t address) const { return low < address && address <= high; }

  std::uintptr_t low = 0;
  std::uintptr_t high = 0;
};

/// Empty where the system cannot tell.
inline StackBounds StackOfThisThread() {
#if defined(_WIN32)
  UlongPtr low = 0;
  UlongPtr high = 0;
  GetCurrentThreadStackLimits(&low, &high);
  return {low, high};
#elif defined(__APPLE__)
  const auto high = reinterpret_cast<std::uintptr_t>(::pthread_get_stackaddr_np(::pthread_self()));
  return {high - ::pthread_get_stacksize_np(::pthread_self()), high};
#elif defined(__linux__)
  void* low = nullptr;
  std::size_t size = 0;
  if (pthread_attr_t attributes; ::pthread_getattr_np(::pthread_self(), &attributes) == 0) {
    ::pthread_attr_getstack(&attributes, &low, &size);
    ::pthread_attr_destroy(&attributes);
  }
  const auto start = reinterpret_cast<std::uintptr_t>(low);
  // For the main thread, musl gives only what it has used so far, and glibc nothing without /proc.
  // That stack starts at the program's name, and nothing else is mapped this close to it.
  constexpr rlim_t kReach = rlim_t{64} << 20;
  rlimit limit{};
  ::getrlimit(RLIMIT_STACK, &limit);
  const std::uintptr_t top = ::getauxval(AT_EXECFN);
  const StackBounds first{top - static_cast<std::uintptr_t>(std::min(limit.rlim_cur, kReach)), top};
  return size == 0 || first.Contains(start) ? first : StackBounds{start, start + size};
#else
  return {};
#endif
}

/// Tells a recursion when to refuse its input, so that it cannot overflow the thread's stack. Make
/// it where the recursion starts. It cannot judge a stack that the program has made, as for a
/// fiber.
class StackGuard {
 public:
  /// Whether too little would be left after `more` bytes.
  bool IsLow(std::size_t more = 0) const {
    const std::uintptr_t here = Here();
    if (here + kAlwaysAllowed > start_ + more) return false;
    thread_local const StackBounds stack = StackOfThisThread();
    return stack.Contains(here) && here - stack.low < kReserve + more;
  }

 private:
  // Ordinary input stays within this, and so never pays for asking the system.
  static constexpr std::size_t kAlwaysAllowed = std::size_t{8} << 10;
  // For what the deepest level still calls, and a signal handler.
  static constexpr std::size_t kReserve = std::size_t{40} << 10;

  // A sanitizer may keep a local variable off the stack.
  static std::uintptr_t Here() {
#ifdef _MSC_VER
    return reinterpret_cast<std::uintptr_t>(_AddressOfReturnAddress());
#else
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
#endif
  }

  std::uintptr_t start_ = Here();
};

}  // namespace dotenv::host
