#pragma once

#include <unistd.h>

#include <boost/test/unit_test.hpp>
#include <cstdlib>

namespace dotenv::test {

inline constexpr uid_t kNobody = 65534;
inline constexpr uid_t kStranger = 12345;

inline boost::test_tools::assertion_result IsRoot(boost::unit_test::test_unit_id /*id*/) {
  return geteuid() == 0;
}

/// Modes do not bind root.
class Unprivileged {
 public:
  Unprivileged() { BOOST_REQUIRE(!was_root_ || seteuid(kNobody) == 0); }
  Unprivileged(const Unprivileged&) = delete;
  Unprivileged& operator=(const Unprivileged&) = delete;
  ~Unprivileged() {
    if (was_root_ && seteuid(0) != 0) std::abort();
  }

 private:
  bool was_root_ = geteuid() == 0;
};

}  // namespace dotenv::test
