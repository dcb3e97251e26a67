#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "api/instance.hpp"
#include "dotenv/field.hpp"

namespace dotenv::detail {

/// A field's value and, if that is blank, what kind of file it is from.
struct FieldValue {
  std::optional<Setting> setting{};
  std::string name{};          ///< the key as the user spelled it
  bool is_whole_file = false;  ///< a key file, or one that `KEY_FILE` names
  bool is_from_secret_file = false;
  /// In place of `setting`, for a value that is not blank. Finding its line costs more than
  /// converting it, and only an error or a report needs that.
  std::optional<RawValue> unlocated{};
};

/// What came of giving a field its value.
struct Conversion {
  bool HasFailed() const { return !findings.empty() && findings.back().fatal; }

  FieldValue value{};
  bool is_assigned = false;
  bool is_missing = false;  ///< it is required, and not set
  std::vector<Error> findings{};
};

/// The error for a program's own `Settings`, which cannot list or rank its keys.
Error NeedsALoad(std::string_view key);

/// Finds a field's value under any of its names, and converts it.
class FieldReader {
 public:
  /// `context` is that of the load that is being bound, or null if that has returned. Both must
  /// outlive it.
  FieldReader(const Settings* settings, sources::LoadContext* context)
      : settings_(settings), context_(context) {}

  /// `rest` is what follows a map's prefix in the field's key.
  Conversion Convert(const Declaration& field, std::string_view rest, Target& target);
  bool IsInLoad() const { return context_ != nullptr; }

 private:
  tl::expected<FieldValue, LoadError> Find(const Declaration& field);

  const Settings* settings_;
  sources::LoadContext* context_;
  std::shared_ptr<sources::LoadContext> own_context_;  // in its place, made on first use
  bool has_absence_ = false;
};

}  // namespace dotenv::detail
