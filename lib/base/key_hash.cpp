#include "base/key_hash.hpp"

namespace dotenv::base::key_hash {
namespace {

// Eight bytes at once: the sums carry into a byte's top bit from 'A' on, and from past 'Z' on.
std::uint64_t Lower(std::uint64_t word) {
  constexpr std::uint64_t kEach = 0x0101010101010101;
  const std::uint64_t low = word & (0x7F * kEach);
  const std::uint64_t upper = (low + (0x80 - 'A') * kEach) & ~(low + (0x7F - 'Z') * kEach);
  return word | (upper & ~word & (0x80 * kEach)) >> 2;
}

}  // namespace

std::uint64_t HashAny(std::string_view key, bool ignore_case) noexcept {
  std::uint64_t state = Start(key.size());
  if (key.size() < 8) {
    std::uint64_t word = 0;
    for (const char c : key) word = word << 8 | static_cast<unsigned char>(c);
    return Mix(Mix((ignore_case ? Lower(word) : word) ^ Seed(), state), ~Seed());
  }
  for (std::size_t pos = 0; pos < key.size(); pos += 32) {
    Words words(key.substr(std::min(pos, key.size() - 8), 32));
    if (ignore_case) {
      for (std::uint64_t* word : {&words.a, &words.b, &words.c, &words.d}) *word = Lower(*word);
    }
    state = Absorb(words, state);
  }
  return state;
}

bool EqualAny(std::string_view a, std::string_view b, bool ignore_case) noexcept {
  const auto same_letter = [](unsigned char x, unsigned char y) { return Lower(x) == Lower(y); };
  return a == b || (ignore_case && std::equal(a.begin(), a.end(), b.begin(), b.end(), same_letter));
}

}  // namespace dotenv::base::key_hash
