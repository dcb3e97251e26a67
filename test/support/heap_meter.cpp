#include "support/heap_meter.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>
#include <optional>

namespace {

// Each block starts with its size.
constexpr std::size_t kHeader = alignof(std::max_align_t);

thread_local std::size_t allocations = 0;
thread_local std::size_t bytes = 0;
thread_local std::size_t peak = 0;
thread_local std::optional<std::size_t> failing;

}  // namespace

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  if (allocations++ == failing) return nullptr;
  auto* block = static_cast<char*>(std::malloc(size + kHeader));
  if (block == nullptr) return nullptr;
  std::memcpy(block, &size, sizeof size);
  peak = std::max(peak, bytes += size);
  return block + kHeader;
}

void* operator new(std::size_t size) {
  void* memory = operator new(size, std::nothrow);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void operator delete(void* memory) noexcept {
  if (memory == nullptr) return;
  char* block = static_cast<char*>(memory) - kHeader;
  std::size_t size = 0;
  std::memcpy(&size, block, sizeof size);
  bytes -= size;
  std::free(block);
}

void operator delete(void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }

// A sanitizer would otherwise supply these.
void* operator new[](std::size_t size) { return operator new(size); }
void operator delete[](void* memory) noexcept { operator delete(memory); }
void operator delete[](void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }

namespace dotenv::test {

HeapMeter::HeapMeter() : allocations_before_(allocations), bytes_before_(bytes) { peak = bytes; }

HeapMeter::~HeapMeter() { failing.reset(); }

void HeapMeter::FailAt(std::size_t allocation) const { failing = allocations_before_ + allocation; }

std::size_t HeapMeter::Allocations() const { return allocations - allocations_before_; }
std::size_t HeapMeter::Peak() const { return peak - bytes_before_; }
std::size_t HeapMeter::Held() const { return bytes - std::min(bytes, bytes_before_); }

}  // namespace dotenv::test
