#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "dotenv/check.hpp"

namespace dotenv::schema {

/// Whether `@type=NAME` is known. `enum(…)` is not among these names.
bool IsSchemaType(std::string_view name);

/// Whether the field's type has an order, and takes `bound` as a value.
bool IsBound(const Schema::Field& field, std::string_view bound);

/// What the field's type expected, if `value` is not that.
std::optional<std::string> TypeMismatch(const Schema::Field& field, const RawValue& value);

}  // namespace dotenv::schema
