#include "support/sandbox.hpp"

#include <algorithm>
#include <cstdlib>
#include <dotenv/report.hpp>
#include <fstream>
#include <random>
#include <sstream>

#include "host/environment.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"

namespace dotenv::test {
namespace {

namespace fs = std::filesystem;

boost::test_tools::predicate_result Search(std::string_view text, std::string_view part,
                                           bool wanted) {
  boost::test_tools::predicate_result result((text.find(part) != text::kNpos) == wanted);
  if (!result) result.message() << "sought \"" << part << "\" in:\n" << text;
  return result;
}

}  // namespace

Sandbox::Sandbox() : previous_directory_(fs::current_path()) {
  const fs::path root =
      fs::temp_directory_path() / ("dotenv-test-" + std::to_string(std::random_device()()));
  fs::create_directories(root);
  fs::permissions(root, static_cast<fs::perms>(0755));
  fs::current_path(root);
  root_ = host::ToUtf8(fs::current_path());
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::current_path(previous_directory_, ignored);
  fs::remove_all(host::FromUtf8(root_), ignored);
}

std::string Sandbox::Path(std::string_view name) const {
  return host::kNativePaths.Resolve(root_, name);
}

void Sandbox::Write(std::string_view name, std::string_view content) const {
  const fs::path path = host::FromUtf8(Path(name));
  fs::create_directories(path.parent_path());
  BOOST_REQUIRE(std::ofstream(path, std::ios::binary) << content);
  fs::permissions(path,
                  static_cast<fs::perms>(text::ToUpper(name).ends_with("SECRET") ? 0600 : 0644));
}

std::string Sandbox::Read(std::string_view name) const {
  std::ostringstream content;
  content << std::ifstream(host::FromUtf8(Path(name)), std::ios::binary).rdbuf();
  return content.str();
}

LoadOptions Sandbox::Isolated(LoadOptions options) const {
  options.environment = variables;
  options.case_sensitive_keys = options.case_sensitive_keys || kWindows;
  return options;
}

DotEnv Sandbox::Load(const LoadOptions& options, std::string_view directory) const {
  Limits bounded = limits;
  const auto depth =
      directory.empty() ? 0 : std::count(directory.begin(), directory.end(), '/') + 1;
  bounded.parent_depth = std::min(bounded.parent_depth, static_cast<int>(depth));
  DotEnv env(bounded);
  const bool ok = env.LoadLayered(host::FromUtf8(Path(directory)), Isolated(options)).has_value();
  BOOST_TEST(ok == env.GetSnapshot().Ok());
  return env;
}

DotEnv Sandbox::Parse(std::string_view text, const LoadOptions& options) const {
  DotEnv env(limits);
  static_cast<void>(env.LoadString(text, Isolated(options)));
  return env;
}

ScopedVariable::ScopedVariable(std::string name, const std::string& value)
    : name_(std::move(name)) {
  BOOST_REQUIRE(host::SetVariable(name_, value));
}

ScopedVariable::~ScopedVariable() {
#ifdef _WIN32
  _putenv_s(name_.c_str(), "");
#else
  unsetenv(name_.c_str());
#endif
}

std::string Values(const DotEnv& env) {
  std::vector<std::string> pairs;
  const Snapshot snapshot = env.GetSnapshot();
  for (const auto& [key, value] : snapshot.Entries())
    pairs.push_back(text::Concat({key, "=", value}));
  return text::Join(pairs, "|");
}

std::string Problems(const std::vector<Error>& errors) {
  std::vector<std::string> shown;
  shown.reserve(errors.size());
  for (const Error& error : errors) {
    shown.push_back(
        text::Concat({error.notice ? "notice" : ToString(error.kind), error.fatal ? "!@" : "@",
                      std::to_string(error.line), ":", std::to_string(error.column)}));
  }
  return text::Join(shown, " ");
}

std::string Log(const DotEnv& env) { return RenderTrace(env.GetSnapshot()); }

boost::test_tools::predicate_result Contains(std::string_view text, std::string_view part) {
  return Search(text, part, true);
}
boost::test_tools::predicate_result Lacks(std::string_view text, std::string_view part) {
  return Search(text, part, false);
}

void CheckRows(const Sandbox& sandbox, const std::vector<Row>& rows, const LoadOptions& options) {
  for (const Row& row : rows) {
    BOOST_TEST_CONTEXT(ToString(options.dialect) << ": " << text::Printable(row.text)) {
      const DotEnv env = sandbox.Parse(row.text, options);
      BOOST_TEST(Values(env) == row.values);
      BOOST_TEST(Problems(env) == row.problems);
      for (const Error& error : env.GetErrors()) BOOST_TEST(!error.hint.empty());
    }
  }
}

}  // namespace dotenv::test
