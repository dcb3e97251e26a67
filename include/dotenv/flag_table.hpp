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
    kOn,     ///< it needs no value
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
};

struct FlagTable {
  std::vector<Flag> flags{};
  std::string footer{};  ///< the help of the settings that have no flag
};

/// The help is wrapped so that it fits 100 columns if it starts at `column`.
DOTENV_API FlagTable DeclaredFlags(Fill fill, const FlagOptions& options, std::size_t column);

}  // namespace detail
}  // namespace dotenv
