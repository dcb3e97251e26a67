#pragma once

#include <string_view>
#include <vector>

#include "sources/collector.hpp"

namespace dotenv::eval {

/// Puts the definitions that a load collected into the store's index, and evaluates those whose
/// values are needed. With `only_key`, those are the ones that go into that key; where the lines
/// are evaluated in file order, it saves nothing.
void Merge(sources::SourceCollector& collector, const SymbolResolver& hook,
           std::string_view only_key = {});

/// After the merge: traces or warns of the variables and key files that lost, or that hid a secret.
void ReportConflicts(sources::Load& load);

// After the merge too: these give a notice, at the line, for each variable that has won over a line
// although it was probably not meant to.

/// The variable is the line's own text, with its quotes or the like still on.
std::vector<Error> FindUnparsedVariables(const store::Store& store);
/// The variable is empty, and the line gives a value.
std::vector<Error> FindEmptyVariables(const store::Store& store);

}  // namespace dotenv::eval
