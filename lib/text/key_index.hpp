#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>

#include "text/chars.hpp"

namespace dotenv::text {

inline constexpr std::uint32_t kNoId = 0xFFFFFFFF;

/// Maps keys to numbers. It holds views, so the keys must outlive it.
class KeyIndex {
 public:
  explicit KeyIndex(bool ignore_case = false) : slots_(0, Hash{ignore_case}, Equal{ignore_case}) {}

  void Reserve(std::size_t keys) { slots_.reserve(keys); }
  std::size_t Size() const { return slots_.size(); }

  std::uint32_t Find(std::string_view key) const noexcept {
    const auto slot = slots_.find(Slot{key.data(), static_cast<std::uint32_t>(key.size()), 0});
    return slot == slots_.end() ? kNoId : slot->id;
  }

  /// Returns the number that the key had before, or `kNoId`.
  std::uint32_t Assign(std::string_view key, std::uint32_t id) {
    const auto [slot, added] =
        slots_.insert(Slot{key.data(), static_cast<std::uint32_t>(key.size()), id});
    return added ? kNoId : std::exchange(slot->id, id);
  }

 private:
  // Two thirds the size of a map's pair of a view and a number.
  struct Slot {
    const char* data;
    std::uint32_t size;
    mutable std::uint32_t id;
  };

  struct Equal {
    bool ignore_case;
    bool operator()(const Slot& a, const Slot& b) const noexcept {
      return Equals({a.data, a.size}, {b.data, b.size}, ignore_case);
    }
  };

  struct Hash {
    using is_avalanching = void;
    bool ignore_case;

    std::size_t operator()(const Slot& key) const noexcept {
      // An address differs from run to run, so a file cannot be prepared to collide.
      static constexpr char kSeed = 0;
      const std::uint64_t seed = reinterpret_cast<std::uintptr_t>(&kSeed) * kOdd;
      std::uint64_t hash = seed + key.size;
      const auto add = [&](std::uint64_t a, std::uint64_t b) {
        hash = ignore_case ? Mix(Lower(a) ^ ~seed, Lower(b) ^ hash) : Mix(a ^ ~seed, b ^ hash);
      };
      const char* end = key.data + key.size;
      if (key.size >= 8) {
        const char* next = key.data;
        for (; end - next > 16; next += 16) add(Read<8>(next), Read<8>(next + 8));
        add(Read<8>(key.size >= 16 ? end - 16 : key.data), Read<8>(end - 8));
      } else if (key.size >= 4) {
        add(Read<4>(key.data), Read<4>(end - 4));
      } else if (key.size > 0) {
        add(Read<1>(key.data) << 8 | Read<1>(key.data + key.size / 2), Read<1>(end - 1));
      }
      return static_cast<std::size_t>(Mix(hash, kOdd));
    }

    static constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15;

    template <std::size_t Size>
    static std::uint64_t Read(const char* bytes) {
      std::uint64_t word = 0;
      std::memcpy(&word, bytes, Size);
      return word;
    }

    // Eight bytes at once: the sums carry into a byte's top bit from 'A' on, and from past 'Z' on.
    static std::uint64_t Lower(std::uint64_t word) {
      constexpr std::uint64_t kEach = 0x0101010101010101;
      const std::uint64_t low = word & (0x7F * kEach);
      const std::uint64_t upper = (low + (0x80 - 'A') * kEach) & ~(low + (0x7F - 'Z') * kEach);
      return word | (upper & ~word & (0x80 * kEach)) >> 2;
    }

    // The two halves of the full product, folded together.
    static std::uint64_t Mix(std::uint64_t a, std::uint64_t b) {
#ifdef __SIZEOF_INT128__
      const __uint128_t product = static_cast<__uint128_t>(a) * b;
      return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
#else
      const std::uint64_t cross = (a >> 32) * (b & 0xFFFFFFFF) + (b >> 32) * (a & 0xFFFFFFFF);
      return a * b ^ ((a >> 32) * (b >> 32) + (cross >> 32));
#endif
    }
  };

  boost::unordered_flat_set<Slot, Hash, Equal> slots_;
};

}  // namespace dotenv::text
