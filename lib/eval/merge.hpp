#pragma once

#include "sources/collector.hpp"

namespace dotenv::eval {

/// Puts the definitions that a load collected into the store's index, and evaluates those whose
/// values are needed.
void Merge(sources::SourceCollector& collector, const SymbolResolver& hook);

/// After the merge: traces or warns of the variables and key files that lost, or that hid a secret.
void ReportConflicts(sources::Load& load);

}  // namespace dotenv::eval
