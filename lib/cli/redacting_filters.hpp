#pragma once

#include <vector>

#include "dotenv/redact.hpp"
#include "host/console.hpp"

namespace dotenv::cli {

/// They mask the secrets. Where GitHub's runner reads the output, its `::add-mask::` lines pass as
/// they are: the runner does not show them, and must learn the secret to mask it in later steps.
host::Filters RedactingFilters(const std::vector<SecretValue>& secrets);

}  // namespace dotenv::cli
