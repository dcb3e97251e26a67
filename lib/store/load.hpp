#pragma once

#include <memory>

#include "dotenv/options.hpp"
#include "store/log.hpp"
#include "syntax/dialect.hpp"

namespace dotenv::store {

/// What the stages of one load share while they fill its store.
struct Load {
  Load(const LoadOptions& load_options, const Limits& load_limits, Store& new_store,
       std::shared_ptr<const host::Environment> environment);

  /// A source for the caller to fill and then add to the store.
  std::shared_ptr<Source> NewSource(Provenance provenance) const;
  syntax::ParseOptions ParseOptions() const;
  /// As a layer, the environment wins without that.
  bool SkipsExisting() const {
    return options.do_not_override_existing && !options.environment_wins;
  }

  const Limits& limits;
  const LoadOptions& options;
  const syntax::DialectRules& rules;
  Store& store;
  Log log;
  const std::shared_ptr<LoadMemory>& memory;
};

/// The options' own map, else a copy of the process's.
std::shared_ptr<const host::Environment> EnvironmentFor(const LoadOptions& options);

}  // namespace dotenv::store
