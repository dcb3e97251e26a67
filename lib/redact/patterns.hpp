#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace dotenv::detail {

/// A set of texts to search for. A filter on the first four bytes passes over nearly every place;
/// at the rest, a binary search decides.
class Patterns {
 public:
  /// A longer text is sought as overlapping pieces, which bounds the work at one place.
  static constexpr std::size_t kLongest = 256;

  /// Each has at least four bytes.
  explicit Patterns(std::vector<std::string> texts);

  /// The first place from `pos` where one may start, or else `end`.
  std::size_t NextCandidate(std::string_view text, std::size_t pos, std::size_t end) const;
  /// The size of the longest that `text` starts with, or 0.
  std::size_t LongestAtStart(std::string_view text) const;
  /// The first place from which the rest of `text` could still grow into one, or else its end.
  std::size_t FirstUnfinished(std::string_view text) const;

 private:
  std::uint32_t BitOf(const char* four_bytes) const;
  std::size_t CountUpTo(std::string_view text) const;

  std::vector<std::string> sorted_;
  std::vector<std::size_t> longest_prefix_;  // among the others, as its index plus one, or 0
  std::vector<std::uint64_t> filter_;
  unsigned shift_ = 0;
};

}  // namespace dotenv::detail
