#pragma once

#include "sources/intake.hpp"

namespace dotenv::eval {

/// Decides which of the definitions that a load collected win, and evaluates those that it must.
/// `existing` holds the names that `do_not_override_existing` leaves alone.
void Merge(sources::Intake& intake, const host::Environment& existing, const SymbolResolver& hook);

}  // namespace dotenv::eval
