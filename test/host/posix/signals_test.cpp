#include <sys/wait.h>

#include "host/posix/terminal.hpp"
#include "support/posix/terminal_session.hpp"

namespace dotenv::test {
BOOST_AUTO_TEST_SUITE(signals)

enum class Place { kNoTerminal, kForeground, kBackground };

// What a process in a session of its own concludes. An outer sender is this program.
bool SeemsFromTerminalIn(Place place, int signal, bool is_sender_outside) {
  const host::Descriptor master(posix_openpt(O_RDWR | O_NOCTTY));
  BOOST_REQUIRE(master.IsOpen() && grantpt(master.Get()) == 0 && unlockpt(master.Get()) == 0);
  const host::Descriptor slave(open(ptsname(master.Get()), O_RDWR | O_NOCTTY));
  const pid_t outside = getpid();
  const auto status_of = [](const auto& work) {
    const pid_t child = fork();
    if (child == 0) _exit(work());
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 2;
  };
  const int answer = status_of([&] {
    setsid();
    if (place != Place::kNoTerminal) ioctl(slave.Get(), TIOCSCTTY, 0);
    return status_of([&] {
      if (place == Place::kBackground) setpgid(0, 0);
      return host::SeemsFromTerminal(signal, is_sender_outside ? outside : getppid()) ? 1 : 0;
    });
  });
  BOOST_REQUIRE(answer < 2);
  return answer == 1;
}

BOOST_AUTO_TEST_CASE(OnlyTheForegroundGetsATerminalsSignals) {
  for (const int signal : {SIGINT, SIGQUIT, SIGWINCH}) {
    BOOST_TEST(SeemsFromTerminalIn(Place::kForeground, signal, true));
    BOOST_TEST(!SeemsFromTerminalIn(Place::kForeground, signal, false));
    BOOST_TEST(!SeemsFromTerminalIn(Place::kBackground, signal, true));
    BOOST_TEST(!SeemsFromTerminalIn(Place::kNoTerminal, signal, true));
  }
}

BOOST_AUTO_TEST_CASE(OtherSignalsCountAsSent) {
  for (const int signal : {SIGTERM, SIGHUP, SIGUSR1, SIGCONT})
    BOOST_TEST(!SeemsFromTerminalIn(Place::kForeground, signal, true));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
