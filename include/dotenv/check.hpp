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
    bool optional = false;               ///< `# @optional`, or only listed as `# KEY=`
    bool sensitive = false;              ///< `# @sensitive`
    std::string type{};                  ///< `# @type=…`; "enum" for a list of choices
    std::vector<std::string> choices{};  ///< for "enum", and for "list(enum)"
    int line = 0;
    std::string min{};          ///< `# @min=…`, written as a value of the type
    std::string max{};          ///< `# @max=…`
    bool required = false;      ///< `# @required`: it needs a value even with `Schema::allow_empty`
    bool allow_empty = false;   ///< `# @allow_empty`
    bool is_public = false;     ///< `# @public`
    bool no_file = false;       ///< `# @no_file`: it is sensitive, but `KEY_FILE` is another key
    std::string placeholder{};  ///< its value in the example, if that is plain text
    std::string passage{};      ///< its lines and their comments; empty for `# KEY=`
    /// If set, it judges a value in place of the type and bounds, and says what was expected.
    std::function<std::optional<std::string>(const RawValue& value)> check{};
    std::string unit{};       ///< `# @unit=…`: what a bare number counts, such as "1s" or "1MiB"
    std::string separator{};  ///< `# @separator=…`: between a list's items, in place of the comma
    std::vector<std::string> aliases{};     ///< `# @alias=A,B`
    std::vector<std::string> deprecated{};  ///< `# @deprecated_alias=A,B`
    bool from_file = false;  ///< `# @from_file`: `KEY_FILE` serves, although it is not sensitive
    /// `# @optional_group=…`: optional groups. It need be set only if some key of each of them is.
    std::vector<std::string> groups{};
    bool is_ignored = false;  ///< `# @ignore`: it is another program's
    bool fixed = false;       ///< `# @fixed`: a change takes a restart
    // For a parser of flags. Only `SchemaOf` fills these two in.
    std::string help{};
    std::string default_text{};  ///< empty if it is required or secret, or its type has no text

    std::string file{};  ///< where `line` is, if that is not `Schema::file`

    /// Whether `KEY_FILE` may stand for it.
    [[nodiscard]] bool TakesFile() const { return (sensitive || from_file) && !no_file; }
  };

  /// Reads the file's keys and annotations, in `options.dialect`. Nothing in it is evaluated.
  DOTENV_API static tl::expected<Schema, LoadError> Load(const std::filesystem::path& file,
                                                         const LoadOptions& options = {},
                                                         const Limits& limits = {});

  /// For `LoadOptions::secret_keys`.
  DOTENV_API std::vector<std::string> SensitiveKeys() const;
  /// Tells a load which keys are secret or public, and what other names they have.
  DOTENV_API void AddTo(LoadOptions& options) const;

  std::string file{};
  std::vector<Field> fields{};
  std::vector<Error> warnings{};  ///< annotations that are unknown, misplaced or in conflict
  std::vector<Field> prefixes{};  ///< `# @prefix=…`: for any other keys that start with `key`
  bool allow_empty = false;       ///< a key need only be present, unless it is `required`
  /// `# @pattern=…`: the keys of a list's or a map's entries. In `key`, `{N}` stands for a number
  /// and `{NAME}` for a name.
  std::vector<Field> patterns{};
};

/// The last load's errors, then warnings of no file at all, and of keys that look like part of a
/// secret, that are defined twice in one file, or that differ only in case, and notices of empty
/// variables that hide a value.
DOTENV_API std::vector<Error> Check(const Snapshot& snapshot);

/// The same, then the `Violations`.
DOTENV_API std::vector<Error> Check(const Snapshot& snapshot, const Schema& schema);

/// The schema's own warnings, then every way in which the effective values break it.
[[nodiscard]] DOTENV_API std::vector<Error> Violations(const Snapshot& snapshot,
                                                       const Schema& schema);

/// The schema's keys that need a value and have none, or are sensitive and have their placeholder.
[[nodiscard]] DOTENV_API std::vector<std::string> UnfilledKeys(const Snapshot& snapshot,
                                                               const Schema& schema);

}  // namespace dotenv
