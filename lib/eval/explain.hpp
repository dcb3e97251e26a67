#pragma once

#include <string_view>

#include "dotenv/explanation.hpp"
#include "eval/store.hpp"

namespace dotenv::eval {

/// A key's status, value and origin only, which takes no walk over other definitions.
Explanation Summarize(const Store& store, std::string_view key, ExplainOptions options);

}  // namespace dotenv::eval
