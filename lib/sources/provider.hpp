#pragma once

#include "sources/collector.hpp"

namespace dotenv::sources {

/// A kind of source. It evaluates nothing, and a load may ask it more than once.
class Provider {
 public:
  /// Hands over its definitions, lowest priority first, and says what they depend on.
  virtual void Provide(SourceCollector& collector) const = 0;

 protected:
  ~Provider() = default;
};

}  // namespace dotenv::sources
