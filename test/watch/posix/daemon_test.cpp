#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <fstream>

#include "host/posix/signals.hpp"
#include "support/live.hpp"
#include "support/sandbox.hpp"
#include "support/shapes.hpp"
#include "support/shop_config.hpp"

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

BOOST_AUTO_TEST_CASE(TheWatcherLoadsWhatIsTooDeepForAUsualThread) {
#ifdef __GLIBC__
  // As with musl.
  pthread_attr_t small;
  pthread_attr_init(&small);
  pthread_attr_setstacksize(&small, std::size_t{128} << 10);
  BOOST_REQUIRE(pthread_setattr_default_np(&small) == 0);
#endif
  Write(".env", "A=$[" + Repeat("1||1&&1==1<1+1*(", 500) + "1" + Repeat(")", 500) + "]");
  LiveConfig live(Layers, Quick({.limits = {.max_nesting = 1024}}));
  live.Watch();
  BOOST_TEST(Reaches(live, "A", "true"));
}

// Whether `work` returns true in a forked child. One that hangs is killed.
template <typename Work>
bool SucceedsInChild(Work work) {
  const pid_t child = fork();
  if (child == 0) _exit(work() ? 0 : 1);
  int status = 0;
  if (Eventually([&] { return waitpid(child, &status, WNOHANG) == child; })) return status == 0;
  kill(child, SIGKILL);
  waitpid(child, nullptr, 0);
  return false;
}

// Neither TSan nor qemu lets the child of a threaded program start a thread.
#if defined(__SANITIZE_THREAD__) || defined(DOTENV_UNDER_QEMU)
constexpr bool kChildMayWatch = false;
#else
constexpr bool kChildMayWatch = true;
#endif

BOOST_AUTO_TEST_CASE(AChildThatIsForkedDuringAReloadGoesOnByItself) {
  std::atomic<bool> hold = false;
  std::atomic<bool> holding = false;
  Write(".env", "A=1");
  std::optional<LiveConfig> live(
      std::in_place,
      [&](DotEnv& env) {
        holding = hold.load();
        Eventually([&] { return !hold; });
        return Layers(env);
      },
      Quick());
  BOOST_TEST(live->Reload().has_value());
  hold = true;
  Write(".env", "A=two");
  live->Watch();
  BOOST_TEST(Eventually([&] { return holding.load(); }));

  BOOST_TEST(SucceedsInChild([&] {
    const bool inherited = live->Current().Find("A") == "1";
    live.reset();
    return inherited;
  }));
  BOOST_TEST(SucceedsInChild([&] {
    hold = false;
    if (!live->Reload() || live->Current().Find("A") != "two") return false;
    if (kChildMayWatch) live->Watch();
    std::ofstream(".env") << "A=three";
    const bool followed = (kChildMayWatch || live->Reload()) && Reaches(*live, "A", "three");
    live.reset();
    return followed;
  }));
  hold = false;
  BOOST_TEST(Reaches(*live, "A", "three"));
}

BOOST_AUTO_TEST_CASE(AChildCanReadAndDestroyWhateverTheOtherThreadsWereDoing) {
  Write(".env", "A=1");
  std::optional<LiveConfig> live(std::in_place, Layers,
                                 LiveOptions{.poll_interval = std::chrono::hours(1)});
  BOOST_TEST(live->Reload().has_value());
  live->Watch();
  std::atomic<int> reads = 0;
  std::atomic<bool> done = false;
  std::thread reader([&] {
    while (!done) reads = live->Current().Find("A") ? 1 : 0;
  });
  BOOST_TEST(Eventually([&] { return reads > 0; }));
  for (int child = 0; child < 30; ++child) {
    BOOST_TEST(SucceedsInChild([&] {
      const bool inherited = live->Current().Find("A") == "1";
      live.reset();
      return inherited;
    }));
  }
  done = true;
  reader.join();
}

BOOST_AUTO_TEST_CASE(AReaderFollowsTheReloadsOfAChild) {
  Write(".env", "DB_LOGIN=parent");
  Live<ShopConfig> live(".", Isolated(ServiceOptions()), Quick());
  BOOST_TEST_REQUIRE(live.Reload().has_value());
  Live<ShopConfig>::Reader reader(live);
  Write(".env", "DB_LOGIN=child");
  BOOST_TEST(SucceedsInChild([&] {
    return reader.Current().db.login.Reveal() == "parent" && live.Reload() &&
           reader.Current().db.login.Reveal() == "child";
  }));
  BOOST_TEST(reader.Current().db.login.Reveal() == "parent");
}

// UBSan opens a pipe of its own to check a virtual call.
#ifndef __SANITIZE_ADDRESS__
BOOST_AUTO_TEST_CASE(AReloadWithNoFreeDescriptorIsTriedAgain) {
  std::atomic<int> errors = 0;
  Write(".env", "A=1");
  LiveConfig live([](DotEnv& env) { return env.LoadFiles({".env"}); },
                  Quick({.on_error = [&](const LoadError&) { ++errors; }}));
  BOOST_TEST(live.Reload().has_value());
  live.Watch();
  Write("next", "A=two");
  rlimit usual{};
  getrlimit(RLIMIT_NOFILE, &usual);
  const rlimit none{0, usual.rlim_max};
  setrlimit(RLIMIT_NOFILE, &none);
  const bool failed = rename("next", ".env") == 0 && Eventually([&] { return errors > 0; });
  setrlimit(RLIMIT_NOFILE, &usual);
  BOOST_TEST(failed);
  BOOST_TEST(Reaches(live, "A", "two"));
}
#endif

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
