#pragma once

#include "sources/collector.hpp"

namespace dotenv::eval {

/// Decides which of the definitions that a load collected win, and evaluates those that it must.
/// `existing` holds the names that `do_not_override_existing` leaves alone.
void Merge(sources::SourceCollector& collector, const host::Environment& existing,
           const SymbolResolver& hook);

}  // namespace dotenv::eval
