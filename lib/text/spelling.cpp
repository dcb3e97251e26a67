#include "text/spelling.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "text/chars.hpp"

namespace dotenv::text {
namespace {

constexpr std::size_t kLongestWord = 80;

// Edits that turn `a` into `b`, ignoring case; swapping neighbours is one. At most `give_up`.
std::size_t Distance(std::string_view a, std::string_view b, std::size_t give_up) {
  if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) >= give_up) return give_up;
  std::array<std::array<std::size_t, kLongestWord + 1>, 3> rows;
  std::iota(rows[0].begin(), rows[0].end(), std::size_t{0});
  const auto same = [&](std::size_t i, std::size_t j) { return ToUpper(a[i]) == ToUpper(b[j]); };
  for (std::size_t i = 1; i <= a.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i - 1) % 3];
    std::size_t best = row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same(i - 1, j - 1) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1)) {
        row[j] = std::min(row[j], rows[(i - 2) % 3][j - 2] + 1);
      }
      best = std::min(best, row[j]);
    }
    if (best > give_up) return give_up;
  }
  return std::min(give_up, rows[a.size() % 3][b.size()]);
}

}  // namespace

std::string_view NearestSpelling(std::string_view word,
                                 const std::vector<std::string_view>& candidates) {
  std::string_view nearest;
  if (word.size() > kLongestWord) return nearest;
  std::size_t best = std::min<std::size_t>(word.size() / 3, 3) + 1;
  for (const std::string_view candidate : candidates) {
    if (candidate == word || candidate.size() > kLongestWord) continue;
    if (const std::size_t distance = Distance(word, candidate, best); distance < best) {
      best = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

}  // namespace dotenv::text
