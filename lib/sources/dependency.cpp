#include "sources/dependency.hpp"

#include <cstdint>
#include <map>
#include <utility>

namespace dotenv::sources {

void Accumulate(Dependencies& all, Dependencies more) {
  if (all.empty()) {
    all = std::move(more);
    return;
  }
  const auto subject_of = [](const Dependency& each) {
    return std::pair(each.path, reinterpret_cast<std::uintptr_t>(each.list));
  };
  std::map<std::pair<std::string, std::uintptr_t>, std::size_t> places;
  for (std::size_t i = 0; i < all.size(); ++i) places[subject_of(all[i])] = i;
  for (Dependency& each : more) {
    const auto [place, is_new] = places.try_emplace(subject_of(each), all.size());
    if (is_new) {
      all.push_back(std::move(each));
    } else if (each.seen >= all[place->second].seen) {
      all[place->second] = std::move(each);
    }
  }
}

}  // namespace dotenv::sources
