#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/command_line.hpp"
#include "dotenv/check.hpp"

namespace dotenv::cli {

/// `--schema` and `--allow-empty`.
class SchemaFlags {
 public:
  /// `resolve` has a `--schema` of its own.
  void Declare(CommandLine& line, bool with_file);
  /// Reads `file`, if there is one.
  tl::expected<void, LoadError> Read(const CommandLine& line, const LoadOptions& options,
                                     const Limits& limits);
  /// Any example, as `--allow-empty` has it.
  tl::expected<Schema, LoadError> Load(const std::filesystem::path& example,
                                       const LoadOptions& options, const Limits& limits) const;

  /// Prints how the values break the schema, or only how `key` does, and says whether the verb may
  /// go on.
  bool Admits(const Snapshot& snapshot, std::string_view key = "") const;

  std::string file;
  std::optional<Schema> read;

 private:
  bool allow_empty_ = false;
  bool is_declared_ = false;
};

}  // namespace dotenv::cli
