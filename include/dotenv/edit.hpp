#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/error.hpp"
#include "dotenv/export.hpp"
#include "dotenv/options.hpp"
#include "dotenv/snapshot.hpp"

namespace dotenv {

/// A file that `dialect` reads back to exactly `entries`, or an error for each key whose name or
/// value that dialect cannot express.
DOTENV_API tl::expected<std::string, LoadError> Serialize(
    const std::vector<Snapshot::Entry>& entries, Dialect dialect = Dialect::kNative);

struct EditOptions {
  Dialect dialect = Dialect::kNative;
  Encoding encoding = Encoding::kAuto;
  bool case_sensitive_keys = LoadOptions{}.case_sensitive_keys;
  Limits limits{};
  bool secret = false;  ///< the key is secret whatever it is called
};

/// Replaces the value of the key's last definition, or appends one, creating the file if need be:
/// for its owner alone if the key or value is secret.
/// Every other byte stays, as do the mode and owner. The write is atomic unless the file is
/// bind-mounted, follows a symlink, and waits for other editors on this machine. A file with syntax
/// errors is refused.
DOTENV_API tl::expected<void, LoadError> SetValue(const std::filesystem::path& file,
                                                  std::string_view key, std::string_view value,
                                                  const EditOptions& options = {});

/// Removes every definition of the key, with the same care. True if there was one.
DOTENV_API tl::expected<bool, LoadError> UnsetValue(const std::filesystem::path& file,
                                                    std::string_view key,
                                                    const EditOptions& options = {});

}  // namespace dotenv
