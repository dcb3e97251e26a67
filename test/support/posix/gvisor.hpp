#pragma once

#include <boost/test/unit_test.hpp>
#include <cstdlib>

namespace dotenv::test {

/// For the tests of what docs/install.md says that gVisor lacks. Its row sets the variable.
inline boost::test_tools::assertion_result IsOutsideGvisor(boost::unit_test::test_unit_id /*id*/) {
  return std::getenv("DOTENV_UNDER_GVISOR") == nullptr;
}

}  // namespace dotenv::test
