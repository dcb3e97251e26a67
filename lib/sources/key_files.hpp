#pragma once

#include "dotenv/options.hpp"
#include "sources/provider.hpp"

namespace dotenv::sources {

/// A directory with one file per key.
class KeyFiles final : public Provider {
 public:
  explicit KeyFiles(const KeyDirectory& directory) : directory_(directory) {}

  void Provide(SourceCollector& collector) const override;

 private:
  const KeyDirectory& directory_;
};

}  // namespace dotenv::sources
