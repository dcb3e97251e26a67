#pragma once

#include <tl/expected.hpp>
#include <utility>

#include "dotenv/error.hpp"

namespace dotenv::base {

inline tl::unexpected<LoadError> FailWith(Error error) {
  return tl::make_unexpected(LoadError{{std::move(error)}});
}

}  // namespace dotenv::base
