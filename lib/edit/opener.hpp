#pragma once

#include "dotenv/edit.hpp"
#include "sources/unsealer.hpp"
#include "store/load.hpp"

namespace dotenv::edit {

/// An `Unsealer` for an edit, which has no load to lend it what it needs.
struct Opener {
  explicit Opener(const EditOptions& options)
      : environment(store::EnvironmentFor({.environment = options.environment})),
        unsealer(options.decryptor.get(), *environment, options.limits, links) {}

  std::shared_ptr<const host::Environment> environment;
  sources::PinnedLinks links;
  sources::Unsealer unsealer;
};

}  // namespace dotenv::edit
