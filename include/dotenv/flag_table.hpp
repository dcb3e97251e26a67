#pragma once

// The part of <dotenv/cli11.hpp> that does not depend on the parser.

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "dotenv/bind.hpp"

namespace dotenv {

struct FlagOptions {
  /// It is left out of the flags' names: with "SHOP_", `--port` sets SHOP_PORT.
  std::string prefix{};
  /// Other flags for some keys, as in `{"PORT", "--listen"}`, or in place of a standard flag, as in
  /// `{"--env-file", "--config"}`. An empty name gives no flag.
  std::map<std::string, std::string> names{};
};

namespace detail {

struct Flag {
  enum class Kind {
    kValue,  ///< the last one counts
    kList,   ///< each adds items
    kPairs,
    kOn,  ///< it needs no value
    kOff,
    kRefused,  ///< it would put a secret on the command line; `help` says so
  };

  std::string name{};
  std::string key{};  ///< what it sets; for a standard flag, its usual name
  Kind kind = Kind::kValue;
  std::string value_name{};
  std::string section{};  ///< empty if the help does not list it
  std::string help{};
  std::string separator{};
  bool may_be_empty = false;
};

struct FlagTable {
  std::vector<Flag> flags{};
  std::string footer{};                      ///< the help of the settings that have no flag
  std::vector<std::string> unknown_names{};  ///< those in `FlagOptions::names` that name nothing
};

/// The value that a flag gives its key after these arguments, of which there is at least one.
DOTENV_API std::string FlagValue(const Flag& flag, const std::vector<std::string>& arguments);

/// The help is wrapped so that it fits 100 columns if it starts at `column`.
DOTENV_API FlagTable DeclaredFlags(Fill fill, const FlagOptions& options, std::size_t column);

}  // namespace detail
}  // namespace dotenv
