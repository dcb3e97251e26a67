#pragma once

#include <cstddef>
#include <string_view>

#include "dotenv/error.hpp"
#include "dotenv/options.hpp"

namespace dotenv::base {

/// Keeps the limits that guard the stack and 32-bit offsets within what those can bear.
Limits Clamp(Limits limits);

/// "SUBJECT the limit of 128 bytes (max_value_size)", as a fatal Security error.
Error LimitError(std::string_view subject, std::string_view amount, std::string_view limit_name,
                 std::string_view hint);

Error NestingError(std::size_t max_nesting, std::string_view hint);
/// For input that is within the limits, but would overflow the stack.
Error StackError(std::string_view hint);

}  // namespace dotenv::base
