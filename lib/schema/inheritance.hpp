#pragma once

#include <string_view>

#include "dotenv/check.hpp"

namespace dotenv::schema {

/// How the warning ends for a key that a schema lacks.
inline constexpr std::string_view kNotInSchema = " is not in the schema";

/// Adds what `outer` asks to `schema`. For a key that both list, the annotations of `schema` count,
/// but the key keeps the outer type if it has none, and stays sensitive.
void Inherit(Schema& schema, const Schema& outer, bool ignore_case);

}  // namespace dotenv::schema
