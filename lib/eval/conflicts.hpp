#pragma once

#include "eval/names.hpp"

// Values that were supplied from outside the files, and lost. These run after the merge.
namespace dotenv::eval {

/// Traces each variable of the environment that this load replaced with an unrelated value.
void TraceIgnoredVariables(Load& load);
/// Traces each key that `environment_wins` took from another layer.
void TraceWinningVariables(Load& load);

/// A variable that beats a secret key file with another value is usually one from before a
/// rotation.
void WarnOfHiddenSecrets(Load& load);

/// Warns of each key file, such as `db-password`, that was probably meant to replace another key.
void WarnOfMisnamedKeyFiles(Load& load);

}  // namespace dotenv::eval
