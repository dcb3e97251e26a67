#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "compare/saved_report.hpp"
#include "store/store.hpp"

namespace dotenv::compare {

/// Says whether a report's file is the one that a load has read, though the report may be from
/// another working directory or another checkout.
///
/// Paths from the top of the checkout decide where both sides have them. Otherwise the keys that
/// both sides have show where the report was made.
class SavedPlaces {
 public:
  SavedPlaces(const store::Store& store, const std::vector<KeyState>& saved);

  bool AreSame(const KeyState& now, const KeyState& saved) const;

 private:
  // For a path now and one of the same name in the report, how many keys have come through both.
  using Votes = std::map<std::pair<std::string, std::string>, std::size_t>;

  void FindBase(const store::Store& store, const Votes& files);
  void FindMove(const store::Store& store, const Votes& files);

  std::string base_;  // where the report's relative paths start
  // One directory in this checkout and in the report's; empty if that is the same checkout.
  std::string directory_now_;
  std::string directory_saved_;
};

}  // namespace dotenv::compare
