#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include "dotenv/snapshot.hpp"

namespace dotenv::watch {

/// The last good snapshot, and whether a reload has failed since.
struct PublishedState {
  std::optional<Snapshot> snapshot{};
  std::string directory{};  ///< where relative paths start; empty until that matters
  bool has_failed = false;
};

/// A `PublishedState` for all threads. It changes by one swap of a pointer, so the child of a fork
/// never finds it half changed.
class SharedState {
 public:
  explicit SharedState(PublishedState first) : state_(new PublishedState(std::move(first))) {}
  SharedState(const SharedState&) = delete;
  SharedState& operator=(const SharedState&) = delete;
  ~SharedState() { delete state_.load(); }

  PublishedState Get() const {
    const std::lock_guard lock(mutex_);
    return *state_;
  }
  /// Gives nothing if the lock is held. In the child of a fork, it may be held for ever.
  std::optional<Snapshot> TrySnapshot() const {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    return lock ? state_.load()->snapshot : std::nullopt;
  }
  /// Only for the child of a fork, where nothing changes it any more.
  PublishedState GetWithoutLock() const { return *state_; }

  /// Calls `change` on a copy, and publishes that. If anything throws, the state stays as it was.
  template <typename Change>
  void Update(Change change) {
    std::unique_ptr<const PublishedState> old;  // destroyed after the lock is released
    const std::lock_guard lock(mutex_);
    auto next = std::make_unique<PublishedState>(*state_);
    change(*next);
    old.reset(state_.exchange(next.release()));
  }

 private:
  mutable std::mutex mutex_;  // held only to copy
  std::atomic<const PublishedState*> state_;
};

}  // namespace dotenv::watch
