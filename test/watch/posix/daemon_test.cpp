#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <fstream>

#include "host/posix/signals.hpp"
#include "support/live.hpp"
#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(daemon, Sandbox)

LoadResult Layers(DotEnv& env) { return env.LoadLayered(); }

BOOST_AUTO_TEST_CASE(TheWatcherLeavesSignalsToTheHost) {
  std::atomic<bool> sees_faults = false;
  Write(".env", "A=1");
  LiveConfig live(
      [&](DotEnv& env) {
        sigset_t mask;
        pthread_sigmask(SIG_BLOCK, nullptr, &mask);
        sees_faults = sigismember(&mask, SIGSEGV) == 0;
        return Layers(env);
      },
      Quick());
  live.Watch();
  BOOST_TEST((Reaches(live, "A", "1") && sees_faults));
  const host::BlockedSignals blocked;
  for (const int signal : {SIGHUP, SIGTERM, SIGUSR1}) {
    kill(getpid(), signal);
    Write(".env", "A=" + std::to_string(signal) + "s");
    BOOST_TEST(Reaches(live, "A", std::to_string(signal) + "s"));
    BOOST_TEST(host::TakeSignal(signal));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
