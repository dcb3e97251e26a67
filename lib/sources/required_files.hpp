#pragma once

#include "sources/collector.hpp"

namespace dotenv::sources {

/// Reports each of `LoadOptions::required_files` that no source was read from, by any name.
void CheckRequiredFiles(SourceCollector& collector);

}  // namespace dotenv::sources
