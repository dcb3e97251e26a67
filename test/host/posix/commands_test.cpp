#include <fcntl.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <dotenv/report.hpp>
#include <fstream>

#include "host/posix/descriptor.hpp"
#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(commands, Sandbox)

LoadOptions Allowed() { return {.allow_command_subst = true}; }

int OpenDescriptors() {
  int count = 0;
  for (int fd = 0; fd < 256; ++fd) count += fcntl(fd, F_GETFD) >= 0 ? 1 : 0;
  return count;
}

BOOST_AUTO_TEST_CASE(OutputAndFailures) {
  CheckRows(*this,
            {
                {R"(A=<$(printf '  x (y) \n')>)", "A=<x (y)>"},
                {R"x(A="$(echo "a  b" \$HOME; echo \"c  d\")")x", "A=a  b $HOME\nc  d"},
                {"A=x$(cat)$[ $(echo 20) + 1 ]", "A=x21"},
                {"A=$(echo ')' \\)) # c", "A=) )"},
                {"A=<$()>", "A=<>"},
                {"A=$(pwd)", "A=" + Path()},
                {"A=$(echo out; exit 137)", "A=", "command@1:3"},
                {"A=$(exit 3)\nA=1", "A=1"},
            },
            Allowed());
  BOOST_TEST(
      Contains(Log(Parse("A=$(kill -KILL $$)", Allowed())),
               "exec: kill -KILL $$\n<string>:1:3: warning: Command was killed by signal 9"));
}

BOOST_AUTO_TEST_CASE(ValuesReachACommandAsData) {
  variables["OUTER"] = "outer";
  CheckRows(*this,
            {
                {"A=$(echo \"$N\" $OUTER $((M + 1)) ${#M})\nN='\"; touch ran; \"'\nM=$[41]",
                 "A=\"; touch ran; \" outer 42 2|N=\"; touch ran; \"|M=41"},
                {"U=1\nA=$(printenv U || echo unnamed)", "U=1|A=unnamed"},
                {"A=1\nA=$(echo $A$A)", "A=11"},
            },
            Allowed());
  CheckRows(*this,
            {{"P='$'\nQ='(touch ran)'\nR=$P$Q\nS=$(echo \" $R\"; exit 1)",
              "P=$|Q=(touch ran)|R=$(touch ran)|S= $(touch ran)", "command@4:3"}},
            {.allow_command_subst = true, .dialect = Dialect::kRuby});
  BOOST_TEST(!std::filesystem::exists("ran"));
}

BOOST_AUTO_TEST_CASE(ACommandRunsOncePerLoad) {
  Write("x", "A=$(echo x >> count)$LATER");
  Parse("#include \"x\"\n#include \"x\"",
        {.allow_command_subst = true, .streaming_evaluation = true});
  Parse("B=$A$A\n#include \"x\"\nLATER=$[1]", Allowed());
  BOOST_TEST(Read("count") == "x\nx\n");
}

BOOST_AUTO_TEST_CASE(AnIncludedCommandRunsAgainForOtherValues) {
  variables["N"] = "outer";
  Write("x", "OUT=$(echo $N | tee -a runs)");
  std::string text = "#include \"x\"\nALL=$OUT\n";
  for (const char* n : {"1", "2", "1"}) {
    text.append("N=").append(n).append("\n#include \"x\"\nALL=$ALL,$OUT\n");
  }
  const DotEnv env = Parse(text, {.allow_command_subst = true, .streaming_evaluation = true});
  BOOST_TEST(env.GetValue("ALL") == "outer,1,2,1");
  BOOST_TEST(Read("runs") == "outer\n1\n2\n");

  Write("x", "A=$(echo ${A}x)");
  BOOST_TEST(Values(Parse("#include \"x\"\n#include \"x\"", Allowed())) == "A=xx");
}

BOOST_AUTO_TEST_CASE(WhatACommandMakesOrHoldsIsSecret) {
  Write(".env", "A=$(echo x)\nB=$A");
  Write(".env.secret", "C=$(echo zebra42)\nD=$(PW=zebra42 true)");
  const DotEnv env = Load(Allowed());
  BOOST_TEST(Contains(RenderExplanation(env.Explain("B")), "$(...)  (command)"));
  BOOST_TEST(env.Explain("B").secret);
  BOOST_TEST(Contains(Log(env), "exec: echo x\nexec: echo\nexec: PW\n"));
  BOOST_TEST(!env.Expand("$(exit 1)"));
}

BOOST_AUTO_TEST_CASE(TheOutputCap) {
  limits.max_command_output = 4;
  CheckRows(*this, {{"A=$(echo abc)\nB=$(yes)", "A=abc", "command!@2:3"}}, Allowed());
}

BOOST_AUTO_TEST_CASE(NothingIsLeftInTheHostOrLeakedToTheChild) {
  const int inheritable = dup2(STDERR_FILENO, 7);
  const auto handler = +[](int /*signal*/) {};
  const auto before = std::signal(SIGCHLD, handler);
  const int descriptors = OpenDescriptors();
  limits.max_command_output = 100;
  const DotEnv env = Parse(
      "A=$(for n in 3 4 5 6 7 8 9; do (: >&$n) 2>/dev/null && echo $n; done; echo none)\nB=$(yes)",
      Allowed());
  BOOST_TEST(Values(env) == "A=none");
  BOOST_TEST(OpenDescriptors() == descriptors);
  BOOST_TEST((std::signal(SIGCHLD, before) == handler));
  BOOST_TEST(waitpid(-1, nullptr, WNOHANG) == -1);
  close(inheritable);
}

BOOST_AUTO_TEST_CASE(TheDescriptorsToCloseEndNearTheHighestOpenOne) {
  const host::Descriptor high(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 200));
  const int size = host::DescriptorTableSize().value_or(0);
  BOOST_TEST((high.IsOpen() && size > high.Get() && size < 1000), size);
}

BOOST_AUTO_TEST_CASE(AHostThatIgnoresSigchldStillGetsTheStatus) {
  const auto before = std::signal(SIGCHLD, SIG_IGN);
  const DotEnv env = Parse("A=$(echo x)\nB=$(exit 7)", Allowed());
  BOOST_TEST((std::signal(SIGCHLD, before) == SIG_IGN));
  BOOST_TEST(Values(env) == "A=x|B=");
  BOOST_TEST(Contains(Log(env), "status 7"));
}

BOOST_AUTO_TEST_CASE(TheHostsForkHandlersSeeOneFork) {
  // Handlers cannot be removed, so this one falls silent.
  static bool is_on = false;
  static const pid_t host = getpid();
  const auto prepare = [] {
    if (!is_on) return;
    std::ofstream("forks", std::ios::app) << (getpid() == host ? "host " : "child ");
  };
  BOOST_REQUIRE(pthread_atfork(prepare, nullptr, nullptr) == 0);
  is_on = true;
  const DotEnv env = Parse("A=$(echo x)", Allowed());
  is_on = false;
  BOOST_TEST(Values(env) == "A=x");
  BOOST_TEST(Read("forks") == "host ");
}

// qemu-user turns `vfork` into `fork`, so `posix_spawn` never learns that `exec` failed.
#ifndef DOTENV_UNDER_QEMU
BOOST_AUTO_TEST_CASE(ACommandThatCannotStartIsFatal) {
  BOOST_TEST(
      Contains(Log(Parse("V=" + std::string(900'000, 'x') + "\nW=$V$V$V\nA=$(: $W)", Allowed())),
               "error: Command was not started"));
}
#endif

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
