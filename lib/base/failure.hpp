#pragma once

#include <string_view>
#include <tl/expected.hpp>
#include <utility>

#include "dotenv/error.hpp"

namespace dotenv::base {

/// How the message of a failure ends that is no fault of the configuration.
inline constexpr std::string_view kProcessIsExiting = "the process is exiting";

inline tl::unexpected<LoadError> FailWith(Error error) {
  return tl::make_unexpected(LoadError{{std::move(error)}});
}

}  // namespace dotenv::base
