#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <utility>

#include "dotenv/convert.hpp"
#include "dotenv/error.hpp"
#include "dotenv/export.hpp"

namespace dotenv {

/// An effective value, and where it was set. `file` is empty for the environment.
struct Setting {
  std::string text{};
  std::string file{};
  std::string directory{};
  int line = 0;
  int column = 0;
  std::string excerpt{};
  std::optional<std::string> home{};  ///< as in `RawValue`

  [[nodiscard]] RawValue Raw() const { return {text, directory, home}; }

  /// An error at this value's line: "Invalid value for KEY: " and then `expected`.
  DOTENV_API Error Reject(std::string_view key, std::string_view expected) const;
};

class Snapshot;

namespace detail {

struct Access;

/// The loads behind a `Settings`.
struct Backing {
  const Snapshot* snapshot = nullptr;  ///< null for a program's own class
  bool is_dotenv = false;  ///< so it may see the environment as it is now, not as the load did
};

}  // namespace detail

/// Typed reading, shared by `DotEnv` and `Snapshot`. It sees a key's effective value: the stored
/// one, else the environment's.
class DOTENV_API Settings {
 public:
  virtual ~Settings();

  /// Nothing for an absent key. An error for a key whose definition failed to load: the
  /// environment does not stand in for that.
  virtual tl::expected<std::optional<Setting>, Error> FindSetting(std::string_view key) const = 0;

  /// An absent key is an error, unless `T` is a `std::optional`.
  template <typename T>
  tl::expected<T, Error> Get(std::string_view key) const {
    const auto found = FindSetting(key);
    if (!found) return tl::make_unexpected(found.error());
    if (*found) return Convert<T>(key, **found);
    if constexpr (detail::kIsOptional<T>) {
      return T();
    } else {
      return tl::make_unexpected(DescribeAbsence(key));
    }
  }

  /// Falls back for an absent or empty key. A malformed value is still an error.
  template <typename T>
  tl::expected<T, Error> GetOr(std::string_view key, T fallback) const {
    const auto found = FindSetting(key);
    if (!found) return tl::make_unexpected(found.error());
    if (!*found || (*found)->text.empty()) return fallback;
    return Convert<T>(key, **found);
  }
  tl::expected<std::string, Error> GetOr(std::string_view key, const char* fallback) const {
    return GetOr<std::string>(key, fallback);
  }

  /// The value as an absolute path with native separators, whichever kind it was written with.
  /// A relative one starts at the file that defined it, and `~/` at the home directory. Nothing for
  /// an absent or empty key.
  std::optional<std::filesystem::path> TryGetPath(std::string_view key) const;
  /// A relative `fallback` starts at the working directory; an empty one stays empty.
  std::filesystem::path GetPath(std::string_view key,
                                const std::filesystem::path& fallback = {}) const;

 protected:
  Settings() = default;
  Settings(const Settings&) = default;
  Settings& operator=(const Settings&) = default;

  static Error NotSet(std::string_view key);

 private:
  friend struct detail::Access;
  virtual Error DescribeAbsence(std::string_view key) const { return NotSet(key); }
  virtual detail::Backing GetBacking() const { return {}; }

  template <typename T>
  static tl::expected<T, Error> Convert(std::string_view key, const Setting& setting) {
    auto value = detail::ConvertTo<T>(setting.Raw());
    if (!value) return tl::make_unexpected(setting.Reject(key, value.error()));
    return std::move(*value);
  }
};

}  // namespace dotenv
