#include <optional>
#include <stdexcept>

#include "support/fake_source.hpp"
#include "support/live.hpp"
#include "support/sandbox.hpp"
#include "support/shop_config.hpp"

namespace dotenv::test {

class SourceSandbox : public Sandbox {
 public:
  void Start() {
    Write(".env", "DB_LOGIN=x");
    LoadOptions options = Isolated(RecommendedOptions());
    options.sources = {{source}};
    live.emplace(".", options,
                 Quick({.on_error = [this](const LoadError&) { ++errors; },
                        .on_recovery = [this](const Snapshot&) { ++recoveries; }}));
    BOOST_REQUIRE(live->Reload());
  }
  bool Serves(int port) const {
    return Eventually([&] { return live->Current()->port == port; });
  }
  bool IsPolledAgain() const {
    return Eventually([this, enough = source->polls + 5] { return source->polls >= enough; });
  }

  std::shared_ptr<FakeSource> source = SourceOf({{"PORT", "1"}});
  std::atomic<int> errors = 0;
  std::atomic<int> recoveries = 0;
  std::atomic<bool> is_on = false;  // for a test's own hook
  std::atomic<bool> has_entered = false;
  std::optional<Live<ShopConfig>> live;
};

BOOST_FIXTURE_TEST_SUITE(live_sources, SourceSandbox)

BOOST_AUTO_TEST_CASE(OnlyANewVersionCausesARead) {
  Start();
  source->Set({{"PORT", "2"}}, "2");
  live->Watch();
  BOOST_TEST((Serves(2) && IsPolledAgain()));
  BOOST_TEST(source->reads == 2);
  source->Set({}, "3");
  BOOST_TEST(Serves(8080));
}

BOOST_AUTO_TEST_CASE(AChangeDuringAReadIsNotLost) {
  source->in_read = [this] { source->Set({{"PORT", "2"}}, "2"); };
  Start();
  BOOST_TEST(live->Current()->port == 1);
  live->Watch();
  BOOST_TEST(Serves(2));
}

BOOST_AUTO_TEST_CASE(AVersionThatNeverSettlesDelaysNothing) {
  source->in_version = [this] {
    source->Set({{"PORT", is_on ? "2" : "1"}}, std::to_string(source->polls));
  };
  Start();
  live->Watch();
  is_on = true;
  BOOST_TEST(Serves(2));
}

BOOST_AUTO_TEST_CASE(AFailureKeepsTheValuesAndIsTriedAgain) {
  Start();
  live->Watch();
  source->Give(tl::make_unexpected(Error{.file = "app.toml", .line = 3, .message = "bad"}), "2");
  BOOST_TEST(Eventually([this] { return source->reads >= 4; }));
  BOOST_TEST((errors == 1 && live->Current()->port == 1));
  source->Set({{"PORT", "2"}}, "2");
  BOOST_TEST((Serves(2) && Eventually([this] { return recoveries == 1; })));
}

BOOST_AUTO_TEST_CASE(AWrongValueFromASourceWithNoVersionIsTriedAgainToo) {
  Start();
  source->Set({{.key = "PORT", .value = "x", .line = 3}}, "");
  BOOST_TEST(!live->Reload());
  live->Watch();
  source->Set({{"PORT", "2"}}, "");
  BOOST_TEST(Serves(2));
}

BOOST_AUTO_TEST_CASE(AVersionThatThrowsStopsNoWatcher) {
  source->in_version = [this] {
    if (is_on) throw std::runtime_error("down");
  };
  Start();
  live->Watch();
  is_on = true;
  for (const int port : {2, 3}) {
    source->Set({{"PORT", std::to_string(port)}}, "1");
    BOOST_TEST((Serves(port) && errors == 0));
  }
}

BOOST_AUTO_TEST_CASE(ItDoesNotMakeUpForTheLastFile) {
  source->Set({{"DB_LOGIN", "y"}}, "1");
  Start();
  std::filesystem::remove(".env");
  BOOST_TEST(!live->Reload());
}

BOOST_AUTO_TEST_CASE(OneThatHangsDelaysNeitherAReaderNorTheDestructor) {
  for (std::function<void()>* hook : {&source->in_read, &source->in_version}) {
    std::atomic<bool> was_cancelled = false;
    is_on = has_entered = false;
    *hook = [&] {
      if (!is_on) return;
      has_entered = true;
      was_cancelled = Eventually(Source::IsCancelled);
    };
    source->Set({{"PORT", "1"}}, "1");
    Start();
    source->Set({{"PORT", "2"}}, "2");
    is_on = true;
    live->Watch();
    BOOST_TEST(Eventually([this] { return has_entered.load(); }));
    BOOST_TEST((live->Current()->port == 1 && !Source::IsCancelled()));
    live.reset();
    BOOST_TEST((was_cancelled && errors == 0));
    *hook = nullptr;
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
