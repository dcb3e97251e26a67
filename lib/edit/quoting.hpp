#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dotenv/error.hpp"
#include "dotenv/options.hpp"
#include "syntax/dialect.hpp"

// No code here knows which dialect takes which quotes. Each spelling is tried on the dialect's own
// parser, so writing cannot drift from reading.
namespace dotenv::edit {

/// What ends a statement.
inline std::string_view Terminator(Dialect dialect) {
  return {&syntax::RulesOf(dialect).terminator, 1};
}

/// With a backslash before each of `characters`, and a line break among them as a letter.
std::string Backslashed(std::string_view text, std::string_view characters);

bool Assigns(const syntax::Statement& statement, std::string_view key, std::string_view value);

/// The ways to write the value after `KEY=` that read back exactly, the most readable first.
std::vector<std::string> ExactSpellings(std::string_view key, std::string_view value,
                                        Dialect dialect, bool first_only);

/// Says whether the key or the value is at fault.
Error Inexpressible(std::string_view key, Dialect dialect);

}  // namespace dotenv::edit
