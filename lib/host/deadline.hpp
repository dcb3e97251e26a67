#pragma once

#include <atomic>
#include <chrono>

namespace dotenv::host {

inline constexpr std::chrono::milliseconds kLongestWait = std::chrono::hours(24 * 365);

/// While it lives, every `Deadline` that its thread makes also passes once the flag is set.
class CancellationScope {
 public:
  explicit CancellationScope(const std::atomic<bool>& cancelled);
  CancellationScope(const CancellationScope&) = delete;
  CancellationScope& operator=(const CancellationScope&) = delete;
  ~CancellationScope();

 private:
  const std::atomic<bool>* outer_;
};

/// Whether the flag of this thread's innermost scope is set.
bool IsCancelled();

/// When to stop waiting.
class Deadline {
 public:
  explicit Deadline(std::chrono::milliseconds timeout);

  bool Passed() const { return (cancelled_ != nullptr && *cancelled_) || Clock::now() >= end_; }

  /// How long one wait may block, so that `Passed` is asked often enough.
  static constexpr int kSliceMilliseconds = 20;

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point end_;
  const std::atomic<bool>* cancelled_;
};

}  // namespace dotenv::host
