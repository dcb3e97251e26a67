#pragma once

#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <utility>

#include "dotenv/error.hpp"
#include "dotenv/settings.hpp"

namespace dotenv {

/// Fills variables from keys, and collects every failure. A field that fails keeps its value.
/// `settings` must outlive the binder.
class Binder {
 public:
  explicit Binder(const Settings& settings, std::string prefix = {})
      : settings_(settings), prefix_(std::move(prefix)) {}

  /// The key must be set and not empty.
  template <typename T>
  Binder& Required(std::string_view key, T& field) {
    const std::string name = prefix_ + std::string(key);
    const auto found = settings_.FindSetting(name);
    if (found && *found && (*found)->text.empty()) {
      failure_.errors.push_back((*found)->Reject(name, "expected a value, but it is empty"));
      return *this;
    }
    if (found && !*found) {
      failure_.errors.push_back(settings_.Get<std::string>(name).error());
      return *this;
    }
    return Optional(key, field);
  }

  /// The field keeps its value when the key is absent or empty.
  template <typename T>
  Binder& Optional(std::string_view key, T& field) {
    auto value = settings_.Get<std::optional<T>>(prefix_ + std::string(key));
    if (!value) {
      failure_.errors.push_back(std::move(value.error()));
    } else if (*value) {
      field = std::move(**value);
    }
    return *this;
  }

  [[nodiscard]] tl::expected<void, LoadError> Finish() const {
    if (failure_.errors.empty()) return {};
    return tl::make_unexpected(failure_);
  }

 private:
  const Settings& settings_;
  std::string prefix_;
  LoadError failure_;
};

}  // namespace dotenv
