#pragma once

#include <any>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "dotenv/bind.hpp"

namespace dotenv::detail {

/// What one field of a struct holds after its load, and where that came from.
struct BoundField {
  std::shared_ptr<const Declaration> declaration{};
  std::string name{};                ///< the key as the user spelled it
  std::optional<Setting> setting{};  ///< nothing if it keeps its default, or `is_in_store`
  Formatted text{};                  ///< of the value in the struct; nothing for a secret
  bool has_value = false;            ///< it is not empty, as far as is known
  bool has_failed = false;
  bool is_in_store = false;  ///< it is set, and the store gives its setting to whoever needs it
  // For a fixed field.
  std::any kept{};
  bool was_secret = false;  ///< in an earlier load, which its value is from
};

struct BoundFields {
  Fill fill = nullptr;  ///< tells one kind of struct from another
  std::vector<BoundField> fields{};
};

}  // namespace dotenv::detail
