#include "sources/dependency.hpp"

#include <cstdint>
#include <map>
#include <utility>

namespace dotenv::sources {
namespace {

thread_local DependencyLog* scoped_log = nullptr;

}  // namespace

std::optional<std::string> VersionOf(const Source& source) {
  try {
    return source.Version();
  } catch (...) {
    return std::nullopt;
  }
}

void DependencyLog::Add(Dependencies more) {
  if (noted_.empty()) {
    noted_ = std::move(more);
    distinct_ = noted_.size();
    return;
  }
  for (Dependency& each : more) noted_.push_back(std::move(each));
  if (noted_.size() < 2 * distinct_) return;
  noted_ = All();
  distinct_ = noted_.size();
}

Dependencies DependencyLog::All() const {
  Dependencies all(noted_.size());
  std::map<std::pair<std::string_view, std::uintptr_t>, std::size_t> places;
  for (const Dependency& each : noted_) {
    const auto how = each.own_source ? reinterpret_cast<std::uintptr_t>(each.own_source.get())
                                     : reinterpret_cast<std::uintptr_t>(each.list);
    const auto [place, is_new] = places.try_emplace({each.path, how}, places.size());
    if (is_new || each.seen >= all[place->second].seen) all[place->second] = each;
  }
  all.erase(all.begin() + static_cast<std::ptrdiff_t>(places.size()), all.end());
  return all;
}

DependencyScope::DependencyScope(DependencyLog& log) : outer_(std::exchange(scoped_log, &log)) {}
DependencyScope::~DependencyScope() { scoped_log = outer_; }

bool DependencyScope::IsOpen() { return scoped_log != nullptr; }

void DependencyScope::Add(Dependencies more) {
  if (scoped_log != nullptr) scoped_log->Add(std::move(more));
}

}  // namespace dotenv::sources
