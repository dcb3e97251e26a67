#pragma once

#include <boost/test/unit_test.hpp>
#include <dotenv/dotenv.hpp>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace dotenv::test {

using Variables = std::map<std::string, std::string>;

inline constexpr bool kWindows = std::filesystem::path::preferred_separator != '/';

/// Gives a test an empty working directory, and an environment of its own.
class Sandbox {
 public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  /// The absolute, native form of a path in the sandbox.
  std::string Path(std::string_view name = "") const;
  /// It makes the directories too. A file whose name ends in "secret" gets mode 600.
  void Write(std::string_view name, std::string_view content) const;
  std::string Read(std::string_view name) const;

  /// With `variables` as the environment, and keys that differ by case on every platform.
  LoadOptions Isolated(LoadOptions options) const;
  /// `LoadLayered`, with no parent outside the sandbox.
  DotEnv Load(const LoadOptions& options = {}, std::string_view directory = "") const;
  DotEnv Parse(std::string_view text, const LoadOptions& options = {}) const;

  Variables variables;
  Limits limits;

 private:
  std::filesystem::path previous_directory_;
  std::string root_;
};

/// Sets a variable of the real environment for a while.
class ScopedVariable {
 public:
  ScopedVariable(std::string name, const std::string& value);
  ScopedVariable(const ScopedVariable&) = delete;
  ScopedVariable& operator=(const ScopedVariable&) = delete;
  ~ScopedVariable();

 private:
  std::string name_;
};

/// "A=1|B=2", in definition order.
std::string Values(const DotEnv& env);
/// "parse!@1:3 warning@2:5", where "!" marks a fatal one. A notice is "notice@2:5".
std::string Problems(const std::vector<Error>& errors);
inline std::string Problems(const DotEnv& env) { return Problems(env.GetErrors()); }
/// The trace and errors as text.
std::string Log(const DotEnv& env);

/// Shows both sides when it fails.
boost::test_tools::predicate_result Contains(std::string_view text, std::string_view part);
boost::test_tools::predicate_result Lacks(std::string_view text, std::string_view part);

/// A file, and what `Values` and `Problems` give for it.
struct Row {
  std::string text;
  std::string values;
  std::string problems{};
};

void CheckRows(const Sandbox& sandbox, const std::vector<Row>& rows,
               const LoadOptions& options = {});

}  // namespace dotenv::test
