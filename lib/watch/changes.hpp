#pragma once

#include "dotenv/live_config.hpp"

// How a reload's result differs from the one before it.
namespace dotenv::watch {

Changes Compare(const Snapshot& before, const Snapshot& after);

}  // namespace dotenv::watch
