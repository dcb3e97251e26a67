#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>

#include "base/arena.hpp"

namespace dotenv::eval {

/// Builds values of the form prefix + previous value + suffix in amortised linear time, so that
/// `PATH=$PATH:x` many times over is not quadratic. The new value grows into room that was left
/// around the old one, whose view stays valid.
class ValueGrower {
 public:
  explicit ValueGrower(base::Arena& arena) : arena_(arena) {}

  struct Grown {
    std::string_view value;
    std::size_t copied;  ///< bytes of `previous` that had to be copied
  };

  Grown Surround(std::string_view prefix, std::string_view previous, std::string_view suffix) {
    const std::size_t size = prefix.size() + previous.size() + suffix.size();
    Room room;
    if (const auto found = rooms_.find(previous.data()); found != rooms_.end()) {
      room = found->second;
      rooms_.erase(found);
    }
    const bool fits =
        room.size == previous.size() && room.before >= prefix.size() && room.after >= suffix.size();
    if (!fits) {
      // The first extension is usually the only one, and gets no spare room.
      const std::size_t spare = room.data != nullptr ? size / 2 : 0;
      char* block = arena_.Allocate(size + 2 * spare);
      room = {.data = block + spare + prefix.size(),
              .size = previous.size(),
              .before = spare + prefix.size(),
              .after = spare + suffix.size()};
      previous.copy(room.data, previous.size());
    }
    prefix.copy(room.data - prefix.size(), prefix.size());
    suffix.copy(room.data + room.size, suffix.size());
    room = {.data = room.data - prefix.size(),
            .size = size,
            .before = room.before - prefix.size(),
            .after = room.after - suffix.size()};
    rooms_[room.data] = room;
    return {{room.data, size}, fits ? 0 : previous.size()};
  }

 private:
  struct Room {
    char* data = nullptr;
    std::size_t size = 0;
    std::size_t before = 0;
    std::size_t after = 0;
  };

  base::Arena& arena_;
  std::unordered_map<const char*, Room> rooms_;
};

}  // namespace dotenv::eval
