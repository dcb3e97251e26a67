#pragma once

#include <algorithm>
#include <cstddef>
#include <forward_list>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

namespace dotenv::base {

/// Memory that lasts as long as a load's result: text that is not a plain piece of a file, and the
/// large tables.
class Arena {
 public:
  char* Allocate(std::size_t size) {
    if (size > next_block_size_ / 2) return NewBlock(size).next;
    if (size > text_.left) {
      text_ = NewBlock(next_block_size_);
      next_block_size_ = std::min(next_block_size_ * 2, kLargestBlock);
    }
    return text_.Take(size);
  }

  std::string_view Copy(std::string_view text) {
    if (text.empty()) return "";
    char* copy = Allocate(text.size());
    text.copy(copy, text.size());
    return {copy, text.size()};
  }

  /// Of all its blocks.
  std::size_t Size() const { return size_; }

  /// Sets one block aside for the tables that follow. As separate allocations they make glibc give
  /// the heap back after each load, and faulting it in again costs more than the load itself.
  void ReserveTables(std::size_t size) {
    tables_ = NewBlock(size);
    table_blocks_.push_front(tables_);
  }

  /// From that block while it lasts, else from the heap.
  void* AllocateTable(std::size_t size) {
    const std::size_t aligned = (size + kAlignment - 1) / kAlignment * kAlignment;
    return size > 0 && aligned <= tables_.left ? tables_.Take(aligned) : ::operator new(size);
  }

  void FreeTable(void* table) const {
    const auto holds = [table](const Space& block) {
      return std::less_equal<void*>()(block.next, table) &&
             std::less<void*>()(table, block.next + block.left);
    };
    if (std::none_of(table_blocks_.begin(), table_blocks_.end(), holds)) ::operator delete(table);
  }

 private:
  static constexpr std::size_t kLargestBlock = std::size_t{64} << 10;
  static constexpr std::size_t kAlignment = alignof(std::max_align_t);

  struct Space {
    char* Take(std::size_t size) {
      left -= size;
      next += size;
      return next - size;
    }

    char* next = nullptr;
    std::size_t left = 0;
  };

  Space NewBlock(std::size_t size) {
    blocks_.push_front(std::unique_ptr<char[]>(new char[size]));
    size_ += size;
    return {blocks_.front().get(), size};
  }

  std::forward_list<std::unique_ptr<char[]>> blocks_;
  std::forward_list<Space> table_blocks_;
  Space text_;
  Space tables_;
  std::size_t size_ = 0;
  std::size_t next_block_size_ = 1024;
};

/// Gives a container an arena's table memory. Without an arena it uses the heap.
template <typename T>
struct TableAllocator {
  using value_type = T;
  using propagate_on_container_move_assignment = std::true_type;

  TableAllocator(Arena* from = nullptr) : arena(from) {}
  template <typename Other>
  TableAllocator(const TableAllocator<Other>& other) : arena(other.arena) {}

  T* allocate(std::size_t count) {
    const std::size_t size = count * sizeof(T);
    return static_cast<T*>(arena != nullptr ? arena->AllocateTable(size) : ::operator new(size));
  }
  void deallocate(T* table, std::size_t /*count*/) {
    arena != nullptr ? arena->FreeTable(table) : ::operator delete(table);
  }
  friend bool operator==(const TableAllocator&, const TableAllocator&) = default;

  Arena* arena;
};

template <typename T>
using Table = std::vector<T, TableAllocator<T>>;

}  // namespace dotenv::base
