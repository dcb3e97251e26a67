#pragma once

#include <string>
#include <string_view>

#include "dotenv/explanation.hpp"
#include "store/store.hpp"

namespace dotenv::store {

/// Fills in only the key's status, value and origin, and so looks at no other definition.
Explanation Summarize(const Store& store, std::string_view key, ExplainOptions options);

Explanation Explain(const Store& store, std::string_view key, ExplainOptions options);

/// "looked for … in …" if the last load considered files and no load has read one, or else an empty
/// string.
std::string DescribeFruitlessSearch(const Store& store);

}  // namespace dotenv::store
