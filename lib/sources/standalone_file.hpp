#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <tl/expected.hpp>

#include "dotenv/options.hpp"
#include "store/source.hpp"

// Reading and parsing a file outside any load, such as a schema or a file that is being edited.
namespace dotenv::sources {

struct WholeFile {
  std::string path;  ///< absolute, or "<stdin>"
  std::string bytes;
};

/// The file must exist; "-" is standard input.
tl::expected<WholeFile, LoadError> ReadWholeFile(const std::filesystem::path& file,
                                                 const Limits& limits);

/// Whether it is standard input, a FIFO or a device.
bool IsReadOnce(const std::filesystem::path& file);

/// Parses a file without following its includes or evaluating it.
std::shared_ptr<store::Source> ParseAlone(std::string path, std::string bytes, Dialect dialect,
                                          Encoding encoding, const Limits& limits);

/// Whether any of the source's diagnostics is fatal.
bool HasSyntaxErrors(const store::Source& source);
/// Takes the fatal diagnostics out of the source, and gives them as errors.
LoadError SyntaxErrors(const std::shared_ptr<store::Source>& source);

}  // namespace dotenv::sources
