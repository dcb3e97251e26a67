#pragma once

#include <memory>
#include <string>

#include "dotenv/options.hpp"
#include "eval/names.hpp"

namespace dotenv::eval {

/// Parses a file without following its includes or evaluating it.
std::unique_ptr<Source> ParseAlone(std::string path, std::string bytes, Dialect dialect,
                                   Encoding encoding, const Limits& limits);

/// The source's fatal syntax errors.
LoadError SyntaxErrors(const Source& source);

}  // namespace dotenv::eval
