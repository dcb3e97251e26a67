#pragma once

#include <string>
#include <string_view>

#include "dotenv/explanation.hpp"
#include "store/store.hpp"

namespace dotenv::store {

/// A key's status, value and origin only, which takes no walk over other definitions.
Explanation Summarize(const Store& store, std::string_view key, ExplainOptions options);

Explanation Explain(const Store& store, std::string_view key, ExplainOptions options);

/// "looked for … in …" if the last load considered files and no load has read one, or else an empty
/// string.
std::string DescribeFruitlessSearch(const Store& store);

}  // namespace dotenv::store
