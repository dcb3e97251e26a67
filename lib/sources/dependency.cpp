#include "sources/dependency.hpp"

#include <algorithm>
#include <functional>
#include <iterator>

namespace dotenv::sources {

void Accumulate(Dependencies& all, Dependencies more) {
  if (all.empty()) {
    all = std::move(more);
    return;
  }
  std::move(more.begin(), more.end(), std::back_inserter(all));
  std::sort(all.begin(), all.end(), [](const Dependency& a, const Dependency& b) {
    if (a.path != b.path) return a.path < b.path;
    return a.list != b.list ? std::less<>()(a.list, b.list) : a.seen > b.seen;
  });
  const auto same = [](const Dependency& a, const Dependency& b) {
    return a.path == b.path && a.list == b.list;
  };
  all.erase(std::unique(all.begin(), all.end(), same), all.end());
}

}  // namespace dotenv::sources
