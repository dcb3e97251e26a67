#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>

namespace dotenv::host {

/// When to stop waiting: after a time, or once another thread sets a flag.
class Deadline {
 public:
  Deadline(std::chrono::milliseconds timeout, const std::atomic<bool>* cancelled)
      : end_(Clock::now() + std::min<std::chrono::milliseconds>(timeout, kLongest)),
        cancelled_(cancelled) {}

  bool Passed() const { return (cancelled_ != nullptr && *cancelled_) || Clock::now() >= end_; }

  /// How long one wait may block, so that `Passed` is asked often enough.
  static constexpr int kSliceMilliseconds = 20;

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::hours kLongest{24 * 365};

  Clock::time_point end_;
  const std::atomic<bool>* cancelled_;
};

}  // namespace dotenv::host
