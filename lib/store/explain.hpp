#pragma once

#include <string_view>

#include "dotenv/explanation.hpp"
#include "store/store.hpp"

namespace dotenv::store {

/// A key's status, value and origin only, which takes no walk over other definitions.
Explanation Summarize(const Store& store, std::string_view key, ExplainOptions options);

Explanation Explain(const Store& store, std::string_view key, ExplainOptions options);

}  // namespace dotenv::store
