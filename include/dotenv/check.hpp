#pragma once

#include <filesystem>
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
};

/// The last load's errors, then warnings of no file at all, and of keys that look like part of a
/// secret, that are defined twice in one file, or that differ only in case.
DOTENV_API std::vector<Error> Check(const Snapshot& snapshot);

/// The same, then every way in which the effective values break `schema`.
DOTENV_API std::vector<Error> Check(const Snapshot& snapshot, const Schema& schema);

}  // namespace dotenv
