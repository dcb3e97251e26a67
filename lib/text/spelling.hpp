#pragma once

#include <string_view>
#include <vector>

namespace dotenv::text {

/// The candidate that `word` is most likely a misspelling of, or an empty view.
std::string_view NearestSpelling(std::string_view word,
                                 const std::vector<std::string_view>& candidates);

/// The same for a report of many words. Each search compares with every candidate, so only the
/// first words get one.
class Speller {
 public:
  std::string_view Nearest(std::string_view word, const std::vector<std::string_view>& candidates) {
    return ++searches_ <= kMostSearches ? NearestSpelling(word, candidates) : "";
  }

 private:
  static constexpr std::size_t kMostSearches = 200;

  std::size_t searches_ = 0;
};

}  // namespace dotenv::text
