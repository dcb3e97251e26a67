#pragma once

#include <memory>
#include <string>

#include "dotenv/options.hpp"
#include "store/source.hpp"

namespace dotenv::sources {

/// Parses a file without following its includes or evaluating it.
std::unique_ptr<store::Source> ParseAlone(std::string path, std::string bytes, Dialect dialect,
                                          Encoding encoding, const Limits& limits);

/// The source's fatal syntax errors.
LoadError SyntaxErrors(const store::Source& source);

}  // namespace dotenv::sources
