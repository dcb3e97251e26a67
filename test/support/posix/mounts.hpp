#pragma once

#include <string>

#include "support/program.hpp"

namespace dotenv::test {

/// Runs a shell script that may mount, with the tool as `$0`.
inline Outcome WithOwnMounts(const ToolSandbox& sandbox, const std::string& script) {
  return sandbox.Execute(
      {"/bin/sh", "-c", R"(exec unshare -Urm sh -ec "$0" "$1")", script, DOTENV_TOOL});
}

inline boost::test_tools::assertion_result CanMount(boost::unit_test::test_unit_id /*id*/) {
  return WithOwnMounts(ToolSandbox(), "mount --bind . .").status == 0;
}

}  // namespace dotenv::test
