#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace dotenv::bench {

/// What is timed. It returns whether the call did what it should.
using Work = std::function<bool()>;

struct EntryPoint {
  const char* name;
  /// Makes an input of so many keys, with any files in the working directory.
  std::function<Work(std::size_t keys)> prepare;
  std::size_t full_size = 20'000;
};

/// Those of the library whose input can grow.
std::vector<EntryPoint> EntryPoints();

}  // namespace dotenv::bench
