#pragma once

#include <vector>

#include "edit/selection.hpp"

namespace dotenv::cli {

/// An error for each line of the file that has a secret in the clear, among those that `encrypt`
/// would take. `secret_keys` adds to what is secret, as in `LoadOptions`.
std::vector<Error> FindPlainSecrets(const store::Source& file, const edit::Selection& selection,
                                    const std::vector<std::string>& secret_keys);

}  // namespace dotenv::cli
