#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include "dotenv/snapshot.hpp"

namespace dotenv::watch {

/// What the reloads so far have come to.
struct Standing {
  std::optional<Snapshot> snapshot{};  ///< the last good one
  std::string directory{};             ///< where relative paths start; empty until that matters
  bool has_failed = false;             ///< since that snapshot
};

/// A `Standing` for all threads. It changes by one swap of a pointer, so a fork finds it whole.
class SharedStanding {
 public:
  explicit SharedStanding(Standing first) : standing_(new Standing(std::move(first))) {}
  SharedStanding(const SharedStanding&) = delete;
  SharedStanding& operator=(const SharedStanding&) = delete;
  ~SharedStanding() { delete standing_.load(); }

  Standing Get() const {
    const std::lock_guard lock(mutex_);
    return *standing_;
  }
  /// Nothing if the lock is taken, which after a fork it may be for good.
  std::optional<Snapshot> TrySnapshot() const {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    return lock ? standing_.load()->snapshot : std::nullopt;
  }
  /// Only for the child of a fork, where nothing changes it any more.
  Standing GetWithoutLock() const { return *standing_; }

  /// Returns what it was before.
  template <typename Change>
  Standing Update(Change change) {
    const std::lock_guard lock(mutex_);
    auto next = std::make_unique<Standing>(*standing_);
    change(*next);
    return *std::unique_ptr<const Standing>(standing_.exchange(next.release()));
  }

 private:
  mutable std::mutex mutex_;  // held only to copy
  std::atomic<const Standing*> standing_;
};

}  // namespace dotenv::watch
