#pragma once

#include <algorithm>
#include <cstddef>
#include <forward_list>
#include <memory>
#include <string_view>

namespace dotenv::text {

/// Holds text that is not a plain piece of a file. Views stay valid until the arena is destroyed.
class Arena {
 public:
  char* Allocate(std::size_t size) {
    if (size > next_block_size_ / 2) return NewBlock(size);
    if (size > left_) {
      next_ = NewBlock(next_block_size_);
      left_ = next_block_size_;
      next_block_size_ = std::min(next_block_size_ * 2, kLargestBlock);
    }
    left_ -= size;
    next_ += size;
    return next_ - size;
  }

  std::string_view Copy(std::string_view text) {
    if (text.empty()) return "";
    char* copy = Allocate(text.size());
    text.copy(copy, text.size());
    return {copy, text.size()};
  }

 private:
  static constexpr std::size_t kLargestBlock = std::size_t{64} << 10;

  char* NewBlock(std::size_t size) {
    blocks_.push_front(std::unique_ptr<char[]>(new char[size]));
    return blocks_.front().get();
  }

  std::forward_list<std::unique_ptr<char[]>> blocks_;
  char* next_ = nullptr;
  std::size_t left_ = 0;
  std::size_t next_block_size_ = 1024;
};

}  // namespace dotenv::text
