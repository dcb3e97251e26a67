#include "redact/patterns.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace dotenv::detail {
namespace {

constexpr std::size_t kFilteredBytes = sizeof(std::uint32_t);
constexpr std::size_t kFilterBitsPerPattern = 256;

}  // namespace

Patterns::Patterns(std::vector<std::string> texts) {
  for (std::string& text : texts) {
    for (std::size_t pos = 0; pos + kLongest < text.size(); pos += kLongest - kFilteredBytes)
      sorted_.push_back(text.substr(pos, kLongest));
    sorted_.push_back(text.size() > kLongest ? text.substr(text.size() - kLongest)
                                             : std::move(text));
  }
  std::sort(sorted_.begin(), sorted_.end());
  sorted_.erase(std::unique(sorted_.begin(), sorted_.end()), sorted_.end());

  const std::size_t bits =
      std::bit_ceil(std::clamp<std::size_t>(sorted_.size(), 256, 65536) * kFilterBitsPerPattern);
  filter_.resize(bits / 64);
  shift_ = 32 - static_cast<unsigned>(std::countr_zero(bits));
  for (const std::string& pattern : sorted_) {
    const std::uint32_t bit = BitOf(pattern.data());
    filter_[bit / 64] |= std::uint64_t{1} << bit % 64;
    std::size_t prefix = longest_prefix_.size();
    while (prefix > 0 && !pattern.starts_with(sorted_[prefix - 1]))
      prefix = longest_prefix_[prefix - 1];
    longest_prefix_.push_back(prefix);
  }
}

std::uint32_t Patterns::BitOf(const char* four_bytes) const {
  std::uint32_t word = 0;
  std::memcpy(&word, four_bytes, sizeof word);
  return word * 0x9E3779B1U >> shift_;
}

std::size_t Patterns::NextCandidate(std::string_view text, std::size_t pos, std::size_t end) const {
  const std::size_t last = std::min(end, text.size() - std::min(text.size(), kFilteredBytes - 1));
  for (; pos < last; ++pos) {
    const std::uint32_t bit = BitOf(text.data() + pos);
    if ((filter_[bit / 64] >> bit % 64 & 1) != 0) return pos;
  }
  return end;
}

// How many sort before it, or equal it.
std::size_t Patterns::CountUpTo(std::string_view text) const {
  return static_cast<std::size_t>(std::upper_bound(sorted_.begin(), sorted_.end(), text) -
                                  sorted_.begin());
}

// Any pattern that the text starts with is a prefix of the last one that sorts before the text.
std::size_t Patterns::LongestAtStart(std::string_view text) const {
  std::size_t index = CountUpTo(text);
  while (index > 0 && !text.starts_with(sorted_[index - 1])) index = longest_prefix_[index - 1];
  return index > 0 ? sorted_[index - 1].size() : 0;
}

std::size_t Patterns::FirstUnfinished(std::string_view text) const {
  const std::size_t unfiltered = text.size() - std::min(text.size(), kFilteredBytes - 1);
  for (std::size_t pos = text.size() - std::min(text.size(), kLongest - 1); pos < text.size();
       ++pos) {
    if (pos < unfiltered) pos = NextCandidate(text, pos, unfiltered);
    const std::size_t next = CountUpTo(text.substr(pos));
    if (next < sorted_.size() && sorted_[next].starts_with(text.substr(pos))) return pos;
  }
  return text.size();
}

}  // namespace dotenv::detail
