#pragma once

#include <span>
#include <string_view>

#include "syntax/tree.hpp"

namespace dotenv::eval {

/// Whether `inserted` lands in a URL's user or password, and has a character that changes where the
/// URL splits. `before` is the value so far, and `after` the nodes that are still to run, which
/// start at the index `first`. It looks only a short way in each direction.
bool SplitsUrlCredentials(std::string_view before, std::string_view inserted,
                          std::span<const syntax::Node> after, std::size_t first);

}  // namespace dotenv::eval
