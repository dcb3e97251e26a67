#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "declared/claims.hpp"
#include "store/store.hpp"

namespace dotenv::declared {

/// The defined keys that no field takes and no other key's value mentions.
std::vector<std::string_view> UntakenKeys(const store::Store& store, const Claims& claims);

/// Of those under a group's prefix. The warnings are fatal if the load's own were.
void WarnOfUntakenKeys(const store::Store& store, const std::vector<std::string_view>& untaken,
                       const std::vector<std::string>& groups, const Claims& claims,
                       std::vector<Error>& found);

}  // namespace dotenv::declared
