#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dotenv/error.hpp"

namespace dotenv {

/// What stands for a secret, whatever its length.
inline constexpr std::string_view kMask = "********";

struct Location {
  std::string file{};
  int line = 0;
};

struct Origin {
  std::string file{};
  int line = 0;
  std::string root{};                     ///< the search root; empty for a file named directly
  std::vector<Location> included_from{};  ///< innermost first
};

/// A definition that lost to a later one.
struct ShadowedDefinition {
  Origin origin{};
  std::string value{};  ///< its source text if it was never evaluated; abbreviated when long
  bool secret = false;
};

enum class UseKind { kFile, kEnvironment, kBuiltIn, kHook, kFallback, kCommand, kUndefined };

/// A name or command that went into a value.
struct Use {
  int depth = 0;  ///< 0 for the explained key's own; deeper ones follow what used them
  std::string name{};
  UseKind kind = UseKind::kFile;
  std::optional<std::string> value{};  ///< abbreviated when long
  bool secret = false;
  Location location{};    ///< for `kFile`
  bool failed = false;    ///< its definition did not load
  bool repeated = false;  ///< its own uses are listed earlier
};

enum class KeyStatus {
  kStored,
  kEnvironment,  ///< the environment alone defines it, or does so with `environment_wins`
  kSkipped,      ///< `do_not_override_existing` left the environment's value
  kFailed,
  kUndefined,
};

struct ExplainOptions {
  bool reveal = false;  ///< show secrets instead of `kMask`
};

/// Why a key has its value, or has none.
struct Explanation {
  std::string key{};
  KeyStatus status = KeyStatus::kUndefined;
  std::optional<std::string> value{};  ///< the effective value
  bool secret = false;
  std::optional<Origin> origin{};              ///< of the last definition; none for `kEnvironment`
  std::vector<ShadowedDefinition> shadowed{};  ///< highest priority first
  bool overrides_environment = false;
  std::vector<Use> uses{};  ///< a tree in pre-order, cut to stay short
  std::size_t omitted_uses = 0;
  std::vector<Error> errors{};                ///< its own, or those of the key that made it fail
  std::vector<std::string> searched_files{};  ///< for `kUndefined`
  std::string nearest_key{};                  ///< for `kUndefined`; empty when none is close
  bool encrypted = false;                     ///< the definition at `origin` is ciphertext
  bool unknown = false;  ///< the load was `without_keys` and lacked its key, so `value` is `kMask`
};

}  // namespace dotenv
