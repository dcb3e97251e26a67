#include <atomic>

#include "support/live.hpp"
#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(swaps, Sandbox)

namespace fs = std::filesystem;

// As the kubelet does it: a new directory, one rename of `..data`, the links, then the clean-up.
void Publish(const Sandbox& sandbox, int generation, const Variables& files) {
  const std::string name = "..generation-" + std::to_string(generation);
  for (const auto& [key, content] : files)
    sandbox.Write((fs::path("mount") / name / key).string(), content);
  fs::create_directory_symlink(name, "mount/..data_tmp");
  fs::rename("mount/..data_tmp", "mount/..data");
  for (const auto& file : files) {
    const std::string top = file.first.substr(0, file.first.find('/'));
    if (!fs::is_symlink("mount/" + top)) fs::create_symlink("..data/" + top, "mount/" + top);
  }
  fs::remove_all("mount/..generation-" + std::to_string(generation - 1));
}

// Every seventh has a syntax error, and every eleventh a value that the validator rejects.
bool IsBroken(int generation) { return generation % 7 == 6 || generation % 11 == 10; }

Variables FilesOf(int generation) {
  const std::string number = std::to_string(generation);
  return {{"FIRST", number + "\n"},
          {"SECOND", generation % 11 == 10 ? "many" : number},
          {"one.env", "THIRD=" + number},
          {"two.env", "FOURTH=" + number + (generation % 7 == 6 ? "\n?" : "\n")}};
}

bool IsWhole(const Snapshot& snapshot) {
  const auto first = snapshot.Find("FIRST");
  return first && !IsBroken(snapshot.Get<int>("FIRST").value()) &&
         snapshot.Find("SECOND") == first && snapshot.Find("THIRD") == first &&
         snapshot.Find("FOURTH") == first && snapshot.Explain("THIRD").value == first;
}

BOOST_AUTO_TEST_CASE(NoReaderSeesAMixedOrBrokenGeneration) {
  constexpr int kSwaps = 1000;
  std::atomic<int> published = 0;
  std::atomic<int> rejected = 0;
  LiveOptions options{.validate = [](const Snapshot& candidate) -> LoadResult {
                        const auto second = candidate.Get<int>("SECOND");
                        return second ? LoadResult()
                                      : tl::make_unexpected(LoadError{{second.error()}});
                      },
                      .on_change = [&](const Snapshot&, const Changes&) { ++published; },
                      .on_error = [&](const LoadError&) { ++rejected; }};
  Publish(*this, 0, FilesOf(0));
  LiveConfig live(
      [](DotEnv& env) {
        return env.LoadFiles({"mount/one.env", "mount/two.env"},
                             {.key_directories = {{"mount", true}}});
      },
      Quick(options));
  BOOST_REQUIRE(live.Reload());
  live.Watch();

  std::atomic<bool> done = false;
  std::atomic<int> torn = 0;
  std::vector<std::thread> threads;
  threads.reserve(9);
  for (int reader = 0; reader < 8; ++reader) {
    threads.emplace_back([&] {
      for (; !done; std::this_thread::sleep_for(std::chrono::microseconds(200)))
        torn += IsWhole(live.Current()) ? 0 : 1;
    });
  }
  threads.emplace_back([&] {
    for (; !done; std::this_thread::yield()) static_cast<void>(live.Reload());
  });
  for (int generation = 1; generation <= kSwaps; ++generation) {
    const int rejected_before = rejected;
    Publish(*this, generation, FilesOf(generation));
    if (generation % 70 == 6) BOOST_TEST(Eventually([&] { return rejected > rejected_before; }));
  }
  Publish(*this, kSwaps + 1, FilesOf(kSwaps + 1));
  BOOST_TEST(Reaches(live, "FOURTH", "1001"));
  done = true;
  for (std::thread& thread : threads) thread.join();
  BOOST_TEST(torn == 0);
  BOOST_TEST(published > 0);
}

BOOST_AUTO_TEST_CASE(NoRouteIntoAVolumeMixesGenerations) {
  const auto publish = [this](int generation) {
    const std::string number = std::to_string(generation);
    Publish(*this, generation,
            {{"db/A", number},
             {"db/B", number},
             {"app/deep/.env", "A=" + number + "\n#include \"../b.env\""},
             {"app/.env", "A=" + number},
             {"app/.env.local", "B=" + number},
             {"app/b.env", "B=" + number}});
  };
  publish(0);
  fs::create_directory("keys");
  fs::create_symlink("../mount/db/A", "keys/A");
  fs::create_symlink(Path("mount/db/B"), "keys/B");
  fs::create_directory_symlink("mount/app", "outside");
  const std::vector<std::function<LoadResult(DotEnv&)>> routes = {
      [](DotEnv& env) { return env.LoadKeyDirectory("mount/db"); },
      [](DotEnv& env) { return env.LoadKeyDirectory("keys"); },
      [](DotEnv& env) { return env.LoadLayered("mount/app"); },
      [](DotEnv& env) { return env.LoadFiles({"mount/app/deep/.env"}); },
      [](DotEnv& env) {
        return env.LoadFiles({"outside/.env", "outside/../app/b.env"});
      },
  };
  std::atomic<bool> done = false;
  std::thread writer([&] {
    for (int generation = 1; !done; ++generation) publish(generation);
  });
  std::vector<int> whole(routes.size());
  std::vector<int> torn(routes.size());
  for (std::size_t route = 0; route < routes.size(); ++route) {
    for (int round = 0; round < 400; ++round) {
      DotEnv env({.parent_depth = 0});
      // A slow machine may lose every race, and then says so.
      if (!routes[route](env) && Contains(Log(env), "during every attempt")) continue;
      const bool is_whole =
          env.GetErrors().empty() && env.GetValue("A", "a") == env.GetValue("B", "b");
      ++(is_whole ? whole : torn)[route];
    }
  }
  done = true;
  writer.join();
  // Boost.Test is for one thread at a time, and the writer uses it.
  for (std::size_t route = 0; route < routes.size(); ++route) {
    BOOST_TEST((torn[route] == 0 && whole[route] > 0),
               "route " << route << " tore " << torn[route] << " loads");
  }
}

BOOST_AUTO_TEST_CASE(WatchSeesASwapOfTheDataLink) {
  Publish(*this, 0, {{"A", "1"}, {"GONE", "1"}});
  LiveConfig live([](DotEnv& env) { return env.LoadKeyDirectory("mount"); }, Quick());
  live.Watch();
  BOOST_TEST(Reaches(live, "A", "1"));
  Publish(*this, 1, {{"A", "2"}});
  BOOST_TEST(Reaches(live, "A", "2"));
  BOOST_TEST(live.Current().Entries().size() == 1U);
}

BOOST_AUTO_TEST_CASE(CommandsRunFromEightThreads) {
  std::atomic<int> right = 0;
  std::vector<std::thread> threads;
  threads.reserve(8);
  for (int id = 0; id < 8; ++id) {
    threads.emplace_back([&right, id] {
      for (int round = 0; round < 10; ++round) {
        DotEnv env;
        const auto loaded =
            env.LoadString("N=" + std::to_string(id) + "\nA=$(echo $N)\nB=$(exit 3)",
                           {.allow_command_subst = true});
        right += loaded && env.GetValue("A") == std::to_string(id) && Problems(env) == "command@3:3"
                     ? 1
                     : 0;
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  BOOST_TEST(right == 80);
}

// If the destructor waited for the command, the test would never end.
BOOST_AUTO_TEST_CASE(DestructionCutsACommandShort) {
  const auto recipe = [](DotEnv& env) {
    return env.LoadString("A=$(touch started; sleep 9999)", {.allow_command_subst = true});
  };
  LiveConfig live(recipe, {.limits = {.command_timeout = std::chrono::hours(1)}});
  live.Watch();
  BOOST_TEST(Eventually([] { return fs::exists("started"); }));
}

BOOST_AUTO_TEST_CASE(WatchSeesASwapOfALinkThatDotDotLeft) {
  for (const std::string name : {"blue", "green"}) {
    Write(name + "/app/x", "");
    Write(name + "/db.env", "DB=" + name);
  }
  fs::create_directory_symlink("blue/app", "current");
  LiveConfig live([](DotEnv& env) { return env.LoadFiles({"current/../db.env"}); }, Quick());
  live.Watch();
  BOOST_TEST(Reaches(live, "DB", "blue"));
  fs::create_directory_symlink("green/app", "next");
  fs::rename("next", "current");
  BOOST_TEST(Reaches(live, "DB", "green"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
