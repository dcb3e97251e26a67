#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "dotenv/error.hpp"
#include "dotenv/explanation.hpp"
#include "dotenv/export.hpp"
#include "dotenv/settings.hpp"

namespace dotenv {
namespace detail {
struct Loaded;
}  // namespace detail

/// The result of a load, with the environment as that load saw it. It is immutable, cheap to copy
/// and safe to read from any thread. Views and references last as long as any copy does.
class DOTENV_API Snapshot final : public Settings {
 public:
  using Entry = std::pair<std::string_view, std::string_view>;

  /// No keys and no environment.
  Snapshot();
  Snapshot(const Snapshot&) = default;
  Snapshot& operator=(const Snapshot&) = default;

  /// The stored value, or with `environment_wins` the effective one. It allocates nothing.
  std::optional<std::string_view> Find(std::string_view key) const noexcept DOTENV_LIFETIMEBOUND {
    const std::string_view* value = FindValue(key);
    return value != nullptr ? std::optional(*value) : std::nullopt;
  }
  tl::expected<std::optional<Setting>, Error> FindSetting(std::string_view key) const override;

  /// The stored keys and values, in the order of each key's first definition.
  std::vector<Entry> Entries() const DOTENV_LIFETIMEBOUND;
  /// The same order, with the keys that failed or were skipped too.
  std::vector<std::string_view> DefinedKeys() const DOTENV_LIFETIMEBOUND;

  Explanation Explain(std::string_view key, ExplainOptions options = {}) const;

  /// These four describe the last load only.
  const std::vector<TraceEvent>& GetTrace() const noexcept DOTENV_LIFETIMEBOUND;
  const std::vector<Error>& GetErrors() const noexcept DOTENV_LIFETIMEBOUND;
  std::size_t OmittedErrors() const noexcept;
  bool Ok() const noexcept;

 private:
  friend struct detail::Access;
  Error DescribeAbsence(std::string_view key) const override;
  detail::Backing GetBacking() const override { return {this}; }
  explicit Snapshot(std::shared_ptr<const detail::Loaded> store);
  const std::string_view* FindValue(std::string_view key) const noexcept;

  std::shared_ptr<const detail::Loaded> store_;
};

}  // namespace dotenv
