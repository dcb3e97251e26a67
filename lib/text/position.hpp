#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "base/lazy.hpp"

namespace dotenv::text {

/// Both count from 1, and the column counts characters.
struct Position {
  int line = 1;
  int column = 1;
};

/// Turns offsets into positions in constant time, after one pass that is made on first use.
/// Threads may share it. Every call must give the same text.
class PositionIndex {
 public:
  Position At(std::string_view text, std::size_t offset) const;

 private:
  base::Lazy<std::vector<Position>> checkpoints_;
};

}  // namespace dotenv::text
