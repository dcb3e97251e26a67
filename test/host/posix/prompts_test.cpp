#include "support/posix/liveness.hpp"
#include "support/posix/terminal_session.hpp"
#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(prompts, Sandbox)

const std::string kGet = R"("$0" get PW -f f --allow-commands)";
// The session stays open, so that its terminal can be examined.
const std::string kThenIdle = R"(; echo "status $?."; read next; echo "next <$next>"; sleep 999)";
// It never turns the echo on again.
const std::string kAsk = "stty -echo </dev/tty; printf 'Password: ' >/dev/tty; read x </dev/tty";

BOOST_AUTO_TEST_CASE(EachCommandGetsItsLineAndTheRestStaysForTheHost) {
  Write("f", "A=$(read x </dev/tty; echo $x)\nPW=$A+$(read x </dev/tty; echo $x)");
  TerminalSession terminal(kGet + kThenIdle);
  terminal.Type("one\ntwo\nthree\n");
  BOOST_TEST(terminal.Shows("one+two\r\nstatus 0."));
  BOOST_TEST(terminal.Shows("next <three>"));
  BOOST_TEST(terminal.IsAsAtFirst());
}

BOOST_AUTO_TEST_CASE(TheModesAreRestored) {
  Write("f", "PW=$(" + kAsk + "; echo ${#x})");
  // An interactive shell ignores these signals inside its own $(…).
  TerminalSession terminal("trap '' TTIN TTOU; " + kGet + kThenIdle);
  BOOST_REQUIRE(terminal.Shows("Password: "));
  terminal.Type("zebra42\n");
  BOOST_TEST(terminal.Shows("7\r\nstatus 0."));
  BOOST_TEST(Lacks(terminal.screen, "zebra42"));
  BOOST_TEST(terminal.IsAsAtFirst());
}

BOOST_AUTO_TEST_CASE(ACommandThatDoesNotAskLeavesTheTerminalToTheHost) {
  Liveness command;
  Write("f", "PW=$(exec >alive; echo; sleep 999)");
  TerminalSession terminal("trap : INT; " + kGet + kThenIdle);
  BOOST_REQUIRE(command.Starts());
  BOOST_TEST(terminal.IsAsAtFirst());
  terminal.Type("\x03");
  BOOST_TEST(terminal.Shows("status 130."));
  BOOST_TEST(command.Ends());
}

BOOST_AUTO_TEST_CASE(CtrlCAtAPromptInterruptsTheCommandAndTheHost) {
  Liveness command;
  Write("f", "PW=$(trap 'echo >cleaned; exit' INT; exec >alive; echo; sleep 999 & " + kAsk + ")");
  TerminalSession terminal("trap : INT; " + kGet + kThenIdle);
  BOOST_REQUIRE(terminal.Shows("Password: "));
  terminal.Type("\x03");
  BOOST_TEST(terminal.Shows("status 130."));
  BOOST_TEST(command.Ends());
  BOOST_TEST(std::filesystem::exists("cleaned"));
  BOOST_TEST(terminal.IsAsAtFirst());
}

BOOST_AUTO_TEST_CASE(CtrlZAtAPromptSuspendsTheJobAndFgHidesTheInputAgain) {
  Write("f", "PW=$(" + kAsk + "; echo ${#x})");
  TerminalSession terminal("set -m; " + kGet + "; echo suspended; read go; fg" + kThenIdle);
  BOOST_REQUIRE(terminal.Shows("Password: "));
  terminal.Type("\x1A");
  BOOST_REQUIRE(terminal.Shows("suspended"));
  BOOST_TEST(terminal.IsAsAtFirst());
  terminal.Type("\n");
  BOOST_REQUIRE(Eventually([&] { return !terminal.Echoes(); }));
  terminal.Type("zebra42\n");
  BOOST_TEST(terminal.Shows("7\r\nstatus 0."));
  BOOST_TEST(terminal.IsAsAtFirst());
}

BOOST_AUTO_TEST_CASE(ABackgroundHostTakesNoInputUntilItIsInTheForeground) {
  Write("f", "PW=$(echo asking >&2; read x </dev/tty; echo got $x)");
  TerminalSession terminal("set -m; " + kGet + R"( & read x; echo "shell $x"; fg)" + kThenIdle);
  BOOST_REQUIRE(terminal.Shows("asking"));
  terminal.Type("one\n");
  BOOST_TEST(terminal.Shows("shell one"));
  terminal.Type("two\n");
  BOOST_TEST(terminal.Shows("got two\r\nstatus 0."));
}

BOOST_AUTO_TEST_CASE(APromptThatIsKilledLeavesNoHalfPassword) {
  BOOST_REQUIRE(mkfifo("go", 0600) == 0);
  Write("f", "PW=$( (read go <go; yes) & " + kAsk + ")");
  TerminalSession terminal(kGet + kThenIdle);
  BOOST_REQUIRE(terminal.Shows("Password: "));
  terminal.Type("zebra");
  Write("go", "\n");
  BOOST_TEST(terminal.Shows("max_command_output"));
  BOOST_TEST(terminal.Shows("status 1."));
  BOOST_TEST(terminal.IsAsAtFirst());
  terminal.Type("\n");
  BOOST_TEST(terminal.Shows("next <>"));
}

BOOST_AUTO_TEST_CASE(TheTerminalIsMendedWhoeverIsKilled) {
  for (const std::string victim : {"$HOST", "0"}) {
    Write("f", "PW=$(stty -echo </dev/tty; kill -KILL " + victim + "; sleep 999)");
    TerminalSession terminal(R"(sh -c 'HOST=$$ exec )" + kGet + R"(' "$0"; echo ended; sleep 999)");
    BOOST_TEST(terminal.Shows("ended"));
    BOOST_TEST(Eventually([&] { return terminal.IsAsAtFirst(); }), victim);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
