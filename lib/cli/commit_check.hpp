#pragma once

#include "cli/cipher_edit.hpp"

namespace dotenv::cli {

/// `encrypt --check`: prints each secret that is in the clear, on the disk or in git's index, and
/// each key file in that index. It returns the exit status.
int CheckForCommit(const EditFlags& flags, const KeyFlags& which);

}  // namespace dotenv::cli
