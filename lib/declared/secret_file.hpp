#pragma once

#include <optional>
#include <string>

#include "dotenv/snapshot.hpp"
#include "store/store.hpp"

// `KEY_FILE` for a secret field, after a load that did not have the key in `file_keys`.
namespace dotenv::declared {

tl::expected<std::optional<Setting>, LoadError> SettleSecretFile(
    const store::Store& loaded, const store::EnvironmentView& environment, const std::string& key);

}  // namespace dotenv::declared
