#pragma once

#include <cstddef>
#include <optional>

#include "sources/dependency.hpp"

namespace dotenv::watch {

/// Follows one dependency from the state in which its load saw it.
class Observation {
 public:
  explicit Observation(sources::Dependency dependency);

  /// Looks again, and says whether it changed since the last look.
  bool Refresh();

 private:
  std::optional<std::size_t> DigestNow() const;

  sources::Dependency last_;
  /// Of a file so new that another write might not change its times.
  std::optional<std::size_t> digest_;
};

}  // namespace dotenv::watch
