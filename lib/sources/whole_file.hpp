#pragma once

#include <filesystem>
#include <string>
#include <tl/expected.hpp>

#include "dotenv/error.hpp"
#include "dotenv/options.hpp"

namespace dotenv::sources {

struct WholeFile {
  std::string path;  ///< absolute, or "<stdin>"
  std::string bytes;
};

/// For a file that is no layer, such as a schema. It must exist; "-" is standard input.
tl::expected<WholeFile, LoadError> ReadWholeFile(const std::filesystem::path& file,
                                                 const Limits& limits);

/// Whether it is standard input, a FIFO or a device.
bool IsReadOnce(const std::filesystem::path& file);

}  // namespace dotenv::sources
