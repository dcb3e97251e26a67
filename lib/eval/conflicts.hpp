#pragma once

#include "eval/names.hpp"

// Values that were supplied from outside the files, and lost. These run after the merge.
namespace dotenv::eval {

/// Traces each variable of the environment that this load replaced with an unrelated value.
void TraceIgnoredVariables(Load& load);

/// Warns of each key file, such as `db-password`, that was probably meant to replace another key.
void WarnOfMisnamedKeyFiles(Load& load);

}  // namespace dotenv::eval
