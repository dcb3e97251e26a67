#pragma once

#include <cstddef>

namespace dotenv::test {

/// Measures `operator new` from its construction on, in a program that links heap_meter.cpp.
/// It sees only the thread that made it, which may have one meter at a time.
class HeapMeter {
 public:
  HeapMeter();
  HeapMeter(const HeapMeter&) = delete;
  HeapMeter& operator=(const HeapMeter&) = delete;
  ~HeapMeter();

  /// That allocation fails, counting from 0, and no other.
  void FailAt(std::size_t allocation) const;

  std::size_t Allocations() const;
  /// The most bytes held at once, above what was held at the start.
  std::size_t Peak() const;
  std::size_t Held() const;

 private:
  std::size_t allocations_before_;
  std::size_t bytes_before_;
};

}  // namespace dotenv::test
