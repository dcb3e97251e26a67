#include "support/posix/terminal_session.hpp"
#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(set_prompt, ToolSandbox)

constexpr const char* kSetAtTerminal =
    R"(trap : INT; "$0" set K --stdin; echo "status $?"; read -r rest; echo "rest [$rest]")";

BOOST_AUTO_TEST_CASE(ItAsksForOneLineAndDoesNotEcho) {
  TerminalSession session(kSetAtTerminal);
  BOOST_REQUIRE(session.Shows("Value of K"));
  session.Type("zebra 42\n");
  BOOST_TEST(session.Shows("status 0"));
  BOOST_TEST(Lacks(session.screen, "zebra"));
  BOOST_TEST(session.IsAsAtFirst());
  BOOST_TEST(Tool({"get", "K"}).out == "zebra 42\n");
}

BOOST_AUTO_TEST_CASE(NoPartOfAValueIsStoredOrLeftForTheShell) {
  Write(".env", "K=old\n");
  for (const char* keys : {"\n", "\x04", "zebra\x03", "zebra\nsecond line\nthird"}) {
    TerminalSession session(kSetAtTerminal);
    BOOST_REQUIRE(session.Shows("Value of K"));
    session.Type(keys);
    BOOST_TEST(session.Shows("status 1"));
    BOOST_TEST(session.IsAsAtFirst());
    session.Type("\n");
    BOOST_TEST(session.Shows("rest []"));
    BOOST_TEST(Read(".env") == "K=old\n");
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
