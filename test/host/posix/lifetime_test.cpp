#include <csignal>

#include "support/posix/gvisor.hpp"
#include "support/posix/liveness.hpp"
#include "support/program.hpp"

#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(lifetime, ToolSandbox)

const LoadOptions kAllowed{.allow_command_subst = true};
// Starts a process that ignores polite signals, and waits until it holds the FIFO.
std::string Stubborn(const std::string& launcher = "") {
  return launcher + " sh -c 'trap \"\" HUP INT TERM; exec >alive; echo; : >up; exec sleep 999' & " +
         "until [ -e up ]; do sleep 0.01; done; ";
}

BOOST_AUTO_TEST_CASE(TheDeadlineKillsTheWholeGroup) {
  Liveness process;
  limits.command_timeout = std::chrono::milliseconds(1500);
  const DotEnv env = Parse("A=$(" + Stubborn() + "sleep 999)\nB=1", kAllowed);
  BOOST_TEST(Values(env) + " " + Problems(env) == "B=1 command!@1:3");
  BOOST_TEST(process.Ends());
}

BOOST_AUTO_TEST_CASE(ACommandThatStopsItsGroupIsKilledToo) {
  Liveness process;
  limits.command_timeout = std::chrono::milliseconds(1500);
  BOOST_TEST(Problems(Parse("A=$(" + Stubborn() + "kill -STOP 0)", kAllowed)) == "command!@1:3");
  BOOST_TEST(process.Ends());
}

BOOST_AUTO_TEST_CASE(ACommandEndsWithItsHost) {
  // In the last, the shell is gone and only its child holds the output open.
  for (const std::string rest : {"kill -KILL $HOST; sleep 999", "kill -TERM $HOST; sleep 999",
                                 "(sleep 0.1; kill -KILL $HOST; sleep 999) &"}) {
    const ToolSandbox sandbox;
    Liveness process;
    sandbox.Write("f", "A=$(" + Stubborn().append(rest).append(")"));
    const std::string script = R"(HOST=$$ exec "$0" print -f f --allow-commands)";
    BOOST_TEST(sandbox.Execute({"/bin/sh", "-c", script, DOTENV_TOOL}).status > 128);
    BOOST_TEST(process.Ends(), rest);
  }
}

BOOST_AUTO_TEST_CASE(ADaemonOutlivesACommandThatFinishes) {
  Liveness process;
  const DotEnv env = Parse("A=$(exec 2>/dev/null; " + Stubborn() + "echo $!)", kAllowed);
  // Time for a wrongful kill to take effect.
  std::this_thread::sleep_for(std::chrono::milliseconds(100));
  BOOST_REQUIRE(process.IsHeld());
  kill(std::stoi(std::string(env.GetValue("A"))), SIGKILL);
}

BOOST_AUTO_TEST_CASE(ACommandCannotSignalItsHostThroughItsGroup) {
  BOOST_TEST(Values(Parse("A=$(trap '' INT TERM; kill -INT 0; kill 0; echo x)", kAllowed)) ==
             "A=x");
}

#ifdef __linux__
boost::test_tools::assertion_result CanAdoptOrphans(boost::unit_test::test_unit_id /*id*/) {
  int is_set = 0;
  return prctl(PR_GET_CHILD_SUBREAPER, &is_set) == 0 &&
         std::filesystem::exists("/proc/thread-self/children");
}

BOOST_AUTO_TEST_CASE(WhatLeavesTheGroupIsKilledToo,
                     *boost::unit_test::precondition(CanAdoptOrphans)) {
  Liveness process;
  BOOST_TEST(Problems(Parse("A=$( (" + Stubborn("setsid") + "); yes)", kAllowed)) ==
             "command!@1:3");
  BOOST_TEST(process.Ends());
}

BOOST_AUTO_TEST_CASE(ADaemonsChildMayTidyUp, *boost::unit_test::precondition(CanAdoptOrphans)) {
  Write("agent", "trap : TERM; sh prompt; sleep 999");
  Write("prompt", "trap 'echo tidy >screen; exit' TERM; : >up; sleep 999 & wait");
  Parse("A=$( (setsid sh agent &); until [ -e up ]; do sleep 0.01; done; yes)", kAllowed);
  BOOST_TEST(Read("screen") == "tidy\n");
}

BOOST_AUTO_TEST_CASE(ACommandEndsWithItsSupervisor,
                     *boost::unit_test::precondition(IsOutsideGvisor)) {
  Liveness process;
  Write("f", "A=$(" + Stubborn() + "echo $PPID >supervisor; sleep 999)");
  Execute({"/bin/sh", "-c",
           R"("$0" print -f f --allow-commands & until [ -s supervisor ]; do sleep 0.01; done
              kill -STOP $!; kill -KILL $(cat supervisor) $!)",
           DOTENV_TOOL});
  BOOST_TEST(process.Ends());
}

// gVisor refuses the `statx` with which an emulated 32-bit program looks at any file.
#ifndef DOTENV_UNDER_QEMU
Outcome UnderGvisor(const ToolSandbox& sandbox, const std::string& command) {
  return sandbox.Execute({"/bin/sh", "-c",
                          "runsc --network=none --ignore-cgroups do " + command + " | cat",
                          DOTENV_TOOL});
}

boost::test_tools::assertion_result HasGvisor(boost::unit_test::test_unit_id /*id*/) {
  return UnderGvisor(ToolSandbox(), "echo works").out == "works\n";
}

BOOST_AUTO_TEST_CASE(ACommandLivesUnderGvisor, *boost::unit_test::precondition(HasGvisor)) {
  Write("f", "A=$(echo hi)");
  const Outcome outcome = UnderGvisor(*this, R"x("$0" get A -f - --allow-commands <f)x");
  BOOST_TEST(outcome.out + outcome.err == "hi\n");
}
#endif
#endif

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
