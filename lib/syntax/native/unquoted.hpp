#pragma once

#include <cstddef>

#include "syntax/builder.hpp"

namespace dotenv::syntax::native {

/// Reads the open assignment's unquoted value and ends it. Returns the end of its last line.
std::size_t ReadUnquoted(Builder& builder, std::size_t value_begin);

}  // namespace dotenv::syntax::native
