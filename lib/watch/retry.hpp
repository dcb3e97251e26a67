#pragma once

#include <algorithm>
#include <chrono>
#include <optional>
#include <vector>

#include "dotenv/error.hpp"

namespace dotenv::watch {

/// When to load again after a failure, although no file has changed.
class Retry {
 public:
  /// Returns false if the failure is the same as the last one. `may_pass` says that it can end with
  /// no sign that a watcher would see, whatever its errors look like.
  bool NoteFailure(const LoadError& failure, bool may_pass = false) {
    const bool is_repeat = last_ && std::equal(last_->begin(), last_->end(), failure.errors.begin(),
                                               failure.errors.end(), IsSame);
    last_ = failure.errors;
    is_transient_ =
        may_pass || last_->empty() || !std::all_of(last_->begin(), last_->end(), IsInTheText);
    due_ = Clock::now() + delay_;
    delay_ = std::clamp(2 * delay_, kShortestDelay, kLongestDelay);
    return !is_repeat;
  }

  bool IsDue() const { return is_transient_ && Clock::now() >= due_; }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr Clock::duration kShortestDelay = std::chrono::milliseconds(50);
  static constexpr Clock::duration kLongestDelay = std::chrono::seconds(30);

  static bool IsSame(const Error& a, const Error& b) {
    return a.file == b.file && a.line == b.line && a.message == b.message;
  }

  // Only an edit mends such an error, and to try again would run the files' commands for nothing.
  static bool IsInTheText(const Error& error) {
    return error.line > 0 && error.kind != ErrorKind::kIo && error.kind != ErrorKind::kCommand &&
           error.kind != ErrorKind::kSecurity;
  }

  std::optional<std::vector<Error>> last_;
  bool is_transient_ = false;
  Clock::time_point due_;
  Clock::duration delay_{};
};

}  // namespace dotenv::watch
