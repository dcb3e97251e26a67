#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/error.hpp"
#include "dotenv/export.hpp"
#include "dotenv/options.hpp"
#include "dotenv/snapshot.hpp"

namespace dotenv {

/// What an ordinary `.env.example` asks of a configuration.
struct Schema {
  struct Field {
    std::string key{};
    bool optional = false;               ///< `# @optional`
    bool sensitive = false;              ///< `# @sensitive`
    std::string type{};                  ///< `# @type=…`; "enum" for a list of choices
    std::vector<std::string> choices{};  ///< for "enum"
    int line = 0;
    std::string min{};      ///< `# @min=…`, written as a value of the type
    std::string max{};      ///< `# @max=…`
    bool file_key = false;  ///< `# @file_key`: `KEY_FILE` may stand for it
    /// If set, it replaces `type`, `min` and `max`, and says what a wrong value was expected to be.
    std::function<std::optional<std::string>(const RawValue& value)> check{};
  };

  /// Reads the file's keys and annotations, in `options.dialect`. Nothing in it is evaluated.
  DOTENV_API static tl::expected<Schema, LoadError> Load(const std::filesystem::path& file,
                                                         const LoadOptions& options = {},
                                                         const Limits& limits = {});

  /// For `LoadOptions::secret_keys`.
  DOTENV_API std::vector<std::string> SensitiveKeys() const;

  std::string file{};
  std::vector<Field> fields{};
  std::vector<Error> warnings{};  ///< unknown annotations
  std::vector<Field> prefixes{};  ///< `# @prefix=…`: for any other keys that start with `key`
};

/// The last load's errors, then warnings of no file at all, and of keys that look like part of a
/// secret, that are defined twice in one file, or that differ only in case.
DOTENV_API std::vector<Error> Check(const Snapshot& snapshot);

/// The same, then every way in which the effective values break `schema`.
DOTENV_API std::vector<Error> Check(const Snapshot& snapshot, const Schema& schema);

}  // namespace dotenv
