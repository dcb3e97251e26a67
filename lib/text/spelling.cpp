#include "text/spelling.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <iterator>
#include <numeric>
#include <utility>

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

std::string Only(bool (*is_kept)(char), std::string_view text) {
  std::string kept;
  std::copy_if(text.begin(), text.end(), std::back_inserter(kept), is_kept);
  return kept;
}

// Takes off the whole words that both have at their start and at their end.
void DropSharedWords(std::string_view& a, std::string_view& b) {
  for (std::size_t size = a.find('_') + 1; size > 0 && b.starts_with(a.substr(0, size));
       size = a.find('_') + 1) {
    a.remove_prefix(size);
    b.remove_prefix(size);
  }
  for (std::size_t last = a.rfind('_'); last != kNpos && b.ends_with(a.substr(last));
       last = a.rfind('_')) {
    b.remove_suffix(a.size() - last);
    a = a.substr(0, last);
  }
}

// The shorter the words that differ, the likelier it is that both are real, as SES and SQS are.
bool IsSlip(std::string_view a, std::string_view b) {
  const auto is_letter = [](char c) { return c != '_'; };
  if (Only(is_letter, a) == Only(is_letter, b)) return true;
  DropSharedWords(a, b);
  if (b.size() < a.size() || (b.size() == a.size() && b < a)) std::swap(a, b);
  constexpr std::pair<std::string_view, std::string_view> kRealPairs[] = {
      {"HTTP", "HTTPS"}, {"MSSQL", "MYSQL"}, {"PGID", "PUID"}, {"SFTP", "SMTP"}};
  if (Only(IsDigit, a) != Only(IsDigit, b) ||
      std::count(std::begin(kRealPairs), std::end(kRealPairs), std::pair(a, b)) > 0)
    return false;
  const std::size_t edits = Distance(a, b, 3);
  if (edits > 2) return false;
  const bool is_reordered = std::is_permutation(a.begin(), a.end(), b.begin(), b.end());
  // Two other letters make another word, as in MINTIMEOUT and MAXTIMEOUT.
  if (edits == 2)
    return b.size() >= 7 && a.front() == b.front() && (a.size() < b.size() || is_reordered);
  return b.size() >= 4 || (b.size() == 3 && a.size() == 2) || is_reordered ||
         (a == "URI" && b == "URL");
}

}  // namespace

SlipFinder::Name::Name(std::string_view name)
    : written(name), words(ToUpper(name.substr(0, kLongestWord))) {
  for (char& c : words) {
    if (c == '-' || c == '.') c = '_';
    if (c != '_') ++size;
    if (IsAlnum(c)) characters |= std::uint64_t{1} << static_cast<unsigned>(c - '0');
  }
}

SlipFinder::SlipFinder(const std::vector<std::string_view>& names)
    : names_(names.begin(), names.end()) {}

std::string_view SlipFinder::Find(std::string_view key) {
  constexpr std::size_t kCostOfComparing = 100;
  if (key.size() > kLongestWord || names_.empty()) return {};
  const Name wanted(key);
  for (const Name& name : names_) {
    if (budget_ <= kCostOfComparing) break;
    --budget_;
    // Two edits change at most four bits.
    if (std::abs(wanted.size - name.size) > 2 ||
        std::popcount(wanted.characters ^ name.characters) > 4)
      continue;
    budget_ -= kCostOfComparing;
    if (IsSlip(wanted.words, name.words)) return name.written;
  }
  return {};
}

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
