#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>

namespace dotenv::watch {

/// A value that many threads read and few change. It changes by one swap of a pointer, so the child
/// of a fork never finds it half changed.
///
/// A reader takes no lock. It puts the pointer in a free slot while it copies from the value, as a
/// hazard pointer, and a writer destroys the old value only once no slot has it.
template <typename Value>
class Published {
 public:
  explicit Published(Value first) : value_(new Value(std::move(first))) {}
  Published(const Published&) = delete;
  Published& operator=(const Published&) = delete;
  ~Published() { delete value_.load(); }

  /// Keeps the value alive, and so makes a writer wait: copy from it, and let it go.
  class Guard {
   public:
    explicit Guard(const Published& published) noexcept {
      // Threads that meet move apart, so that each soon has a slot to itself.
      thread_local std::size_t place = 0;
      for (std::size_t tries = 0; tries < kSlots; ++tries, ++place) {
        slot_ = &published.slots_[place % kSlots].value;
        value_ = published.value_;
        if (const Value* none = nullptr; !slot_->compare_exchange_strong(none, value_)) continue;
        if (published.value_ == value_) return;
        *slot_ = nullptr;
      }
      value_ = nullptr;
    }
    Guard(const Guard&) = delete;
    Guard& operator=(const Guard&) = delete;
    ~Guard() {
      if (value_ != nullptr) slot_->store(nullptr, std::memory_order_release);
    }

    /// Null if no slot was free. In the child of a fork, those of other threads are never freed.
    const Value* Get() const { return value_; }

   private:
    std::atomic<const Value*>* slot_ = nullptr;
    const Value* value_ = nullptr;
  };

  Value Get() const {
    const std::lock_guard lock(mutex_);
    return *value_;
  }
  /// Only for the child of a fork, where nothing changes it any more.
  Value GetWithoutLock() const { return *value_; }

  /// Calls `change` on a copy, and publishes that. If anything throws, the value stays as it was.
  template <typename Change>
  void Update(Change change) {
    std::unique_lock lock(mutex_);
    auto next = std::make_unique<Value>(*value_);
    change(*next);
    const std::unique_ptr<const Value> old(value_.exchange(next.release()));
    lock.unlock();
    for (const Slot& slot : slots_) {
      while (slot.value == old.get()) std::this_thread::sleep_for(std::chrono::microseconds(50));
    }
  }

 private:
  static constexpr std::size_t kSlots = 64;

  struct Slot {
    char padding[120]{};  // so that no two share a cache line
    std::atomic<const Value*> value = nullptr;
  };

  mutable std::mutex mutex_;  // held only to copy
  std::atomic<const Value*> value_;
  mutable std::array<Slot, kSlots> slots_;
};

}  // namespace dotenv::watch
