#include <atomic>

#include "support/heap_meter.hpp"
#include "support/live.hpp"
#include "support/sandbox.hpp"
#include "support/shapes.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(memory, Sandbox)

BOOST_AUTO_TEST_CASE(ALookupAllocatesNothing) {
  const Snapshot snapshot =
      Parse("A_KEY_THAT_IS_LONGER_THAN_A_SHORT_STRING=1\nUSUAL_KEY=2").GetSnapshot();
  const HeapMeter meter;
  const bool right = snapshot.Find("A_KEY_THAT_IS_LONGER_THAN_A_SHORT_STRING") == "1" &&
                     snapshot.Find("USUAL_KEY") == "2" && !snapshot.Find("NO");
  const std::size_t allocations = meter.Allocations();
  BOOST_TEST(right);
  BOOST_TEST(allocations == 0U);
}

BOOST_AUTO_TEST_CASE(ALargeFileTakesAtMostFiveTimesItsSize) {
  const std::string text = Numbered(
      "\n# What the next keys are for, in a few words.\nSERVICE_HOST_@=host-@.example.com\n"
      "SERVICE_URL_@=\"https://${SERVICE_HOST_@}/v1\"\nSERVICE_NAME_@=\"one of the service "
      "workers\"\n"
      "SERVICE_REGION_@=region-@.example.com\nSERVICE_QUEUE_@=queue-@.example.com\n",
      3500);
  Write(".env", text);
  const HeapMeter meter;
  BOOST_TEST(Load().GetValue("SERVICE_URL_7") == "https://host-7.example.com/v1");
  BOOST_TEST(meter.Peak() > text.size());
  BOOST_TEST(meter.Peak() <= 5 * text.size());
}

BOOST_AUTO_TEST_CASE(MemoryGrowsWithTheInputInEveryDialect) {
  for (const Shape& shape : Shapes()) {
    for (const Dialect dialect : AllDialects()) {
      const auto peak = [&](std::size_t size) {
        const std::string text = InDialect(shape.make(size), dialect);
        const HeapMeter meter;
        Parse(text, {.dialect = dialect});
        return meter.Peak();
      };
      BOOST_TEST(peak(shape.full_size / 10) <= 15 * peak(shape.full_size / 100),
                 shape.name << " in " << ToString(dialect));
    }
  }
}

BOOST_AUTO_TEST_CASE(LoadingAgainAndAgainHoldsNoMore) {
  DotEnv env;
  const HeapMeter meter;
  const auto held_after = [&](int loads) {
    for (int i = 0; i < loads; ++i) static_cast<void>(env.LoadString("A=1\nB=$A"));
    return meter.Held();
  };
  const std::size_t early = held_after(50);
  BOOST_TEST(held_after(500) <= early);
}

BOOST_AUTO_TEST_CASE(ALargeFileAgainAndAgainTakesAtMostThreeTimesTheFirst) {
  const std::string keys = Numbered("KEY_@=value-@\n", 5000);
  for (const bool changes : {false, true}) {
    DotEnv env;
    const HeapMeter meter;
    std::size_t first = 0;
    for (std::size_t turn = 0; turn < 8; ++turn) {
      BOOST_REQUIRE(env.LoadString(changes ? keys + Numbered("A=@\n", turn) : keys));
      if (turn == 0) first = meter.Peak();
    }
    BOOST_TEST(meter.Peak() <= 3 * first);
  }
}

BOOST_AUTO_TEST_CASE(ASmallLoadRarelyCopiesTheEarlierKeys) {
  DotEnv env = Parse(Numbered("KEY_@=value-@\n", 5000));
  int copies = 0;
  for (int turn = 0; turn < 200; ++turn) {
    const HeapMeter meter;
    BOOST_REQUIRE(env.LoadString("A=1", {.environment = Variables()}));
    if (meter.Peak() > 50'000) ++copies;
  }
  BOOST_TEST(copies <= 3);
}

BOOST_AUTO_TEST_CASE(ALoadThatRunsOutOfMemoryLosesNoEarlierKey) {
  // After one earlier load the keys are copied, and after two they are moved.
  for (const bool loads_twice : {false, true}) {
    bool has_failed = true;
    for (std::size_t allocation = 0; has_failed; ++allocation) {
      DotEnv env = Parse(Numbered("K@=old\n", 100) + "B=${K1}\n");
      if (loads_twice) BOOST_REQUIRE(env.LoadString("K2=older"));
      const auto before = env.AsDictionary();
      const LoadOptions options{.environment = Variables()};
      try {
        const HeapMeter meter;
        meter.FailAt(allocation);
        has_failed = !env.LoadString("K1=new\nC=${K1}${B}\nK2=${K2}!", options);
      } catch (const std::bad_alloc&) {
        // The load itself may be complete.
        if (env.GetValue("C") == "newold") continue;
      }
      BOOST_REQUIRE((env.AsDictionary() == before) == has_failed);
      BOOST_REQUIRE(env.LoadString("D=${B}"));
      BOOST_REQUIRE(env.GetValue("D") == "old");
    }
  }
}

BOOST_AUTO_TEST_CASE(AWatcherThatRunsOutOfMemoryLosesNoChange) {
  // The count goes on past `on_change`, into the polls that follow it.
  for (std::size_t allocation = 0, past_callback = 0; past_callback < 5; ++allocation) {
    std::optional<HeapMeter> meter;
    std::atomic<bool> was_told = false;
    const auto recipe = [&](DotEnv& env) {
      LoadResult loaded = env.LoadFiles({Path(".env")});
      if (!meter && env.GetValue("A") == "new") meter.emplace().FailAt(allocation);
      return loaded;
    };
    const auto on_change = [&](const Snapshot& now, const Changes&) {
      if (now.Find("A") != "new") return;
      if (meter->Allocations() <= allocation) ++past_callback;
      was_told = true;
    };
    Write(".env", "A=1");
    LiveConfig live(recipe, Quick({.on_change = on_change}));
    BOOST_REQUIRE(live.Reload());
    Write(".env", "A=new");
    live.Watch();
    BOOST_REQUIRE(Eventually([&] { return was_told.load(); }));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
