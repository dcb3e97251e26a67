#pragma once

#include <vector>

#include "dotenv/bind.hpp"

namespace dotenv::detail {

/// A struct's fields and maps as a schema has them. Two fields may read one key: the first then
/// gives its type, and the stricter has the rest. What is ignored comes last, with no type.
std::vector<Declaration> SchemaFields(Fill fill);

}  // namespace dotenv::detail
