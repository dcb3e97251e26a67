#pragma once

#include <optional>
#include <string>

#include "dotenv/snapshot.hpp"
#include "host/environment.hpp"

// `KEY_FILE` for a secret field, after a load that did not have the key in `file_keys`.
namespace dotenv::declared {

bool HasUnreadFile(const Settings& settings, const std::string& key);

/// What the key would be if the load had known.
tl::expected<std::optional<Setting>, LoadError> SettleSecretFile(const Snapshot& loaded,
                                                                 const host::Environment* variables,
                                                                 const std::string& key);

}  // namespace dotenv::declared
