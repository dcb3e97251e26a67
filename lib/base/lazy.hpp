#pragma once

#include <atomic>
#include <memory>

namespace dotenv::base {

/// A value that is made on first use. Threads may share it; if two are first, both make it and one
/// result is kept. `std::call_once` would spare that, but with some C libraries it waits for ever
/// once its function has thrown.
template <typename T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { delete value_.load(); }

  template <typename Make>
  const T& Get(Make make) const {
    const T* known = value_;
    if (known != nullptr) return *known;
    auto fresh = std::make_unique<const T>(make());
    return value_.compare_exchange_strong(known, fresh.get()) ? *fresh.release() : *known;
  }

 private:
  mutable std::atomic<const T*> value_ = nullptr;
};

}  // namespace dotenv::base
