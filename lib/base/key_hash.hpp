#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>

// Hashing and comparing keys. Most have 8 to 32 bytes, and take no branch that depends on the size.
namespace dotenv::base::key_hash {

/// Four words that cover 8 to 32 bytes, overlapping as they must.
struct Words {
  explicit Words(std::string_view key) {
    const std::size_t last = key.size() - 8;
    const std::size_t step = std::min<std::size_t>(last, 8);
    std::memcpy(&a, key.data(), 8);
    std::memcpy(&b, key.data() + step, 8);
    std::memcpy(&c, key.data() + last - step, 8);
    std::memcpy(&d, key.data() + last, 8);
  }

  bool operator==(const Words& other) const {
    return ((a ^ other.a) | (b ^ other.b) | (c ^ other.c) | (d ^ other.d)) == 0;
  }

  std::uint64_t a;
  std::uint64_t b;
  std::uint64_t c;
  std::uint64_t d;
};

inline bool FitsWords(std::string_view key) { return key.size() - 8 <= 24; }

/// The two halves of the full product, folded together.
inline std::uint64_t Mix(std::uint64_t a, std::uint64_t b) {
#ifdef __SIZEOF_INT128__
  const __uint128_t product = static_cast<__uint128_t>(a) * b;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
#else
  const std::uint64_t cross = (a >> 32) * (b & 0xFFFFFFFF) + (b >> 32) * (a & 0xFFFFFFFF);
  return a * b ^ ((a >> 32) * (b >> 32) + (cross >> 32));
#endif
}

/// An address differs from run to run, so a file cannot be prepared to collide.
inline std::uint64_t Seed() {
  static constexpr char kAnchor = 0;
  return reinterpret_cast<std::uintptr_t>(&kAnchor) * 0x9E3779B97F4A7C15;
}

inline std::uint64_t Absorb(const Words& words, std::uint64_t state) {
  return Mix(Mix(words.a ^ Seed(), words.b ^ state) ^ words.c, words.d ^ Seed());
}

inline std::uint64_t Start(std::size_t size) { return ~Seed() + size; }

/// Both agree with the inline forms above wherever those apply.
std::uint64_t HashAny(std::string_view key, bool ignore_case) noexcept;
bool EqualAny(std::string_view a, std::string_view b, bool ignore_case) noexcept;

}  // namespace dotenv::base::key_hash
