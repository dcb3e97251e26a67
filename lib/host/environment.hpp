#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/path.hpp"

namespace dotenv::host {

/// A copy of an environment. It never changes, so threads may share it.
class Environment {
 public:
  struct Variable {
    std::string_view name;
    std::string_view value;

    friend bool operator==(const Variable&, const Variable&) = default;
  };

  Environment() = default;
  explicit Environment(const std::map<std::string, std::string>& variables);
  Environment(Environment&&) = default;
  Environment& operator=(Environment&&) = default;

  static Environment OfProcess();

  /// An exact match comes before one that differs in case.
  const std::string_view* FindValue(std::string_view name, bool ignore_case,
                                    bool skip_empty = false) const noexcept;
  std::optional<std::string_view> Find(std::string_view name, bool ignore_case) const {
    const std::string_view* value = FindValue(name, ignore_case);
    return value != nullptr ? std::optional(*value) : std::nullopt;
  }
  const std::vector<Variable>& Variables() const { return variables_; }

 private:
  void SortIfLarge();

  std::vector<char> text_;
  std::vector<Variable> variables_;
};

/// Empty unless the variable is an absolute path: a relative one would depend on the working
/// directory.
std::string_view DirectoryIn(const Environment& environment, std::string_view name,
                             PathRules rules);
/// Empty if the environment names none.
std::string_view HomeDirectory(const Environment& environment, PathRules rules = kNativePaths);

/// Where programs keep their settings if no variable says otherwise.
#ifdef __APPLE__
inline constexpr std::string_view kConfigurationInHome = "/Library/Application Support";
#else
inline constexpr std::string_view kConfigurationInHome = "/.config";
#endif

/// Whether the platform's own variable names ignore case.
extern const bool kVariableNamesIgnoreCase;

/// Not safe while another thread reads the environment.
bool SetVariable(const std::string& name, const std::string& value);

/// Whether an environment can hold this variable.
inline bool FitsEnvironment(std::string_view name, std::string_view value) {
  return !name.empty() && name.find_first_of(std::string_view("=\0", 2)) == std::string::npos &&
         value.find('\0') == std::string::npos;
}

/// "NAME=value" for each variable of `base` that `overrides` lacks, then for each of `overrides`.
std::vector<std::string> MergeVariables(const std::vector<Environment::Variable>& base,
                                        const std::vector<Environment::Variable>& overrides);

/// The running program's absolute path, or an empty string.
std::string ExecutablePath();

}  // namespace dotenv::host
