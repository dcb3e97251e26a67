#pragma once

#include <string_view>
#include <vector>

namespace dotenv::text {

/// The candidate that `word` is most likely a misspelling of, or an empty view.
std::string_view NearestSpelling(std::string_view word,
                                 const std::vector<std::string_view>& candidates);

}  // namespace dotenv::text
