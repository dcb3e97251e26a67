#pragma once

#include "sources/intake.hpp"

namespace dotenv::sources {

/// Reports each of `LoadOptions::required_files` that no source was read from, by any name.
void CheckRequiredFiles(Intake& intake);

}  // namespace dotenv::sources
