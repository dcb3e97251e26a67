#pragma once

#include <optional>

#include "dotenv/live_config.hpp"

// How a reload's result differs from the one before it.
namespace dotenv::watch {

/// Nothing if the two are alike.
std::optional<Changes> Compare(const Snapshot& before, const Snapshot& after);

/// Fails if no file defines a key any more, or a profile has lost its files. That is a deployment
/// in progress or an accident, and to go on with the defaults would be silently wrong.
LoadResult CheckFilesRemain(const Snapshot& before, const Snapshot& after);

/// A reload must not take a secret's value away from a field, unless that has `allow_empty`. Only a
/// secret that has no default can be withdrawn, by removing its key.
LoadResult CheckSecretsRemain(const Snapshot& before, const Snapshot& after);

}  // namespace dotenv::watch
