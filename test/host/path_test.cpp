#include "host/path.hpp"

#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(path, Sandbox)

BOOST_AUTO_TEST_CASE(PathsByEitherPlatformsRules) {
  const host::PathRules posix{false};
  BOOST_TEST(posix.Resolve("/a/b", "../c/./d//") == "/a/c/d");
  BOOST_TEST(posix.Resolve("/a", "../../..") == "/");
  BOOST_TEST(posix.Parent("/a") == "/");

  const host::PathRules windows{true};
  BOOST_TEST(windows.Resolve(R"(C:\a\b)", "../c/d") == R"(C:\a\c\d)");
  BOOST_TEST(windows.Resolve(R"(C:\a)", R"(\x)") == R"(C:\x)");
  BOOST_TEST(windows.Resolve(R"(C:\a)", "c:x") == R"(C:\a\x)");
  BOOST_TEST(windows.Resolve(R"(C:\a)", "D:x") == R"(D:\x)");
  BOOST_TEST(windows.Resolve(R"(\\host\share\a)", R"(..\..\x)") == R"(\\host\share\x)");
  BOOST_TEST(windows.Parent(R"(\\host\share\a)") == R"(\\host\share\)");
  BOOST_TEST(windows.FileName("C:a.txt") == "a.txt");
  BOOST_TEST(!windows.IsAbsolute("/etc"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
