#pragma once

#include <cstdint>
#include <string>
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

/// Finds the name that a key is almost certainly a slip for. It is stricter than `NearestSpelling`,
/// which only offers a guess: `DB_HOTS` and `db-host` are slips for `DB_HOST`, but `DB_PORT` and
/// `DB2_HOST` are not.
class SlipFinder {
 public:
  /// The names must outlive it.
  explicit SlipFinder(const std::vector<std::string_view>& names);

  /// An empty view if there is none, or once the searches have cost too much.
  std::string_view Find(std::string_view key);

 private:
  struct Name {
    explicit Name(std::string_view name);

    std::string_view written;
    std::string words;             ///< in upper case, with `_` for each separator
    std::uint64_t characters = 0;  ///< a bit for each letter and digit that it has
    int size = 0;                  ///< without the separators
  };

  std::vector<Name> names_;
  std::size_t budget_ = 20'000'000;  // a pair that is ruled out at once costs 1
};

}  // namespace dotenv::text
