#pragma once

#include <vector>

#include "api/instance.hpp"
#include "dotenv/field.hpp"

// What follows from knowing which lines a struct's values are built from.
namespace dotenv::detail {

/// Excuses the load's findings that cannot concern a field, and reports the unparsed variables that
/// can. `lacks_keys` says that a required key is not set.
void ReviewLoad(sources::Load& load, const Declarations& declared, bool lacks_keys);

/// The definition itself, or one that goes into it, if that is the whole of a file and is empty: a
/// key file, or one that `KEY_FILE` names. A value from a source counts as one. Else null.
const store::Definition* FindEmptyFile(const store::Store& store,
                                       const store::Definition& definition);

/// Adds a notice for each empty variable that hides a value which a field needs.
void ReportEmptyVariables(const store::Store& store, const Declarations& declared,
                          std::vector<Error>& findings);

/// Adds a notice for each value that a field needs, and that the search found above the repository
/// or in the home directory.
void ReportOutsideValues(const store::Store& store, const Declarations& declared,
                         std::vector<Error>& findings);

}  // namespace dotenv::detail
