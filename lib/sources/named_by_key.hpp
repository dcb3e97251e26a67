#pragma once

#include <string_view>

#include "sources/collector.hpp"

namespace dotenv::sources {

/// A `KEY_FILE` with its value.
struct FilePointer {
  std::string_view name;
  std::string_view path;
  store::Site site;  ///< of its definition, if it has one
};

/// Defines `key` as the content of the file. False, after a report, if that cannot be read.
bool AddFileNamedByKey(SourceCollector& collector, std::string_view key,
                       const FilePointer& pointer);

}  // namespace dotenv::sources
