#pragma once

#include <memory>
#include <string>

#include "dotenv/options.hpp"
#include "store/source.hpp"

namespace dotenv::sources {

/// Parses a file without following its includes or evaluating it.
std::shared_ptr<store::Source> ParseAlone(std::string path, std::string bytes, Dialect dialect,
                                          Encoding encoding, const Limits& limits);

/// Whether any of its diagnostics is fatal.
bool HasSyntaxErrors(const store::Source& source);
/// Takes those out of the source.
LoadError SyntaxErrors(const std::shared_ptr<store::Source>& source);

}  // namespace dotenv::sources
