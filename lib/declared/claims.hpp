#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "base/key_index.hpp"
#include "dotenv/field.hpp"

namespace dotenv::declared {

/// Which keys belong to which declarations. The declarations must outlive it, unchanged.
class Claims {
 public:
  explicit Claims(bool ignore_case)
      : ignore_case_(ignore_case), keys_(ignore_case), file_keys_(ignore_case) {}

  void Add(const detail::Declarations& declarations);

  /// Whether a field reads the key, if only as the name of a secret's file.
  bool IsTaken(std::string_view key) const;
  /// Whether `KEY_FILE` is left to name the key's file: no field has it as its own key.
  bool LeavesFileKeyOf(std::string_view key) const;
  /// Whether a map or group with a longer prefix than `prefix` has the key.
  bool IsUnderLongerPrefix(std::string_view key, std::string_view prefix) const;
  const std::vector<std::string_view>& TakenKeys() const { return taken_; }

 private:
  bool ignore_case_;
  base::KeyIndex keys_;
  base::KeyIndex file_keys_;
  std::deque<std::string> file_key_names_;
  std::vector<std::string_view> taken_;
  std::vector<std::string_view> prefixes_;
};

}  // namespace dotenv::declared
