#pragma once

#include <dotenv/typed.hpp>

#include "support/sandbox.hpp"

namespace dotenv::test {

/// A sandbox for typed loads, which keeps what the last one reported.
class TypedSandbox : public Sandbox {
 public:
  /// Loads the sandbox's `.env` with this text. It gives the `Problems`, and leaves the struct in
  /// `config` if the load went well.
  template <typename Config>
  std::string LoadInto(Config& config, std::string_view text) {
    Write(directory + "/.env", text);
    env = DotEnv({.parent_depth = parent_depth, .max_errors = limits.max_errors});
    auto loaded = dotenv::Load<Config>(env, directory, Isolated(options));
    const std::string problems = Problems(env);
    BOOST_TEST(loaded.has_value() == (problems.find('!') == std::string::npos), text);
    config = loaded.value_or(Config());
    return problems;
  }
  /// The message and hint of the last load's first finding.
  std::string Said() const {
    return env.GetErrors().at(0).message + "; " + env.GetErrors().at(0).hint;
  }

  LoadOptions options = ServiceOptions();
  std::string directory = ".";
  int parent_depth = 0;
  DotEnv env;
};

}  // namespace dotenv::test
