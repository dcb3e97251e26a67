#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "dotenv/check.hpp"

namespace dotenv::schema {

/// Gives the field the type that follows `@type=`. False if there is no such type.
bool ReadType(Schema::Field& field, std::string_view written);
/// The reverse.
std::string WrittenType(const Schema::Field& field);

/// Whether the field's type, or that of its items, has an order and takes `bound` as a value.
bool IsBound(const Schema::Field& field, std::string_view bound);
/// Whether its unit is a value of that type, which must be a duration or a size.
bool HasUsableUnit(const Schema::Field& field);
/// Whether no value can lie between its bounds.
bool HasEmptyRange(const Schema::Field& field);

/// What the field's type expected, if `value` is not that.
std::optional<std::string> TypeMismatch(const Schema::Field& field, const RawValue& value);

}  // namespace dotenv::schema
