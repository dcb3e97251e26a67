#pragma once

#include <map>
#include <string>
#include <string_view>

#include "dotenv/cipher.hpp"
#include "syntax/sops.hpp"
#include "text/chars.hpp"

namespace dotenv::encryption {

using syntax::kRestoreTheFile;
using syntax::UnescapeSops;

/// The name that SOPS knows an entry's key by.
inline std::string_view SopsName(std::string_view key) { return key == "=" ? "" : key; }

/// The `sops_` entries of a file, by their names without that prefix.
struct SopsMetadata {
  static constexpr std::string_view kPrefix = "sops_";

  explicit SopsMetadata(const EncryptedFile& file) {
    for (const auto& [key, value] : file.entries) {
      if (key.starts_with(kPrefix)) fields[key.substr(kPrefix.size())] = UnescapeSops(value);
    }
  }

  /// Empty if it is missing.
  std::string_view operator[](std::string_view name) const {
    const auto field = fields.find(name);
    return field != fields.end() ? std::string_view(field->second) : "";
  }
  bool HasAny(std::string_view start) const {
    const auto field = fields.lower_bound(start);
    return field != fields.end() && field->first.starts_with(start);
  }

  std::map<std::string_view, std::string> fields;
};

}  // namespace dotenv::encryption
