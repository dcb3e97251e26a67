#pragma once

#include "sources/provider.hpp"

// The two layers that come from no file.
namespace dotenv::sources {

/// With `environment_wins`: the variable of each key that is defined so far. The other variables
/// stay out of the store, so that a listing does not become a copy of the environment.
class EnvironmentLayer final : public Provider {
 public:
  void Provide(SourceCollector& collector) const override;
};

/// `LoadOptions::overrides`.
class Overrides final : public Provider {
 public:
  void Provide(SourceCollector& collector) const override;
};

}  // namespace dotenv::sources
