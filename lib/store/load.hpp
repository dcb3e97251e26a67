#pragma once

#include <memory>

#include "dotenv/options.hpp"
#include "store/log.hpp"
#include "syntax/dialect.hpp"

namespace dotenv::store {

/// What the stages of one load share while they fill its store.
struct Load {
  Load(const LoadOptions& load_options, const Limits& load_limits, Store& new_store);

  /// A source for the caller to fill and then add to the store.
  std::shared_ptr<Source> NewSource(Provenance provenance) const;
  syntax::ParseOptions ParseOptions() const;

  const Limits& limits;
  const LoadOptions& options;
  const syntax::DialectRules& rules;
  Store& store;
  Log log;
  const std::shared_ptr<LoadMemory>& memory;
};

}  // namespace dotenv::store
