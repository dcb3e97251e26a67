#include <atomic>
#include <dotenv/edit.hpp>
#include <list>

#include "support/live.hpp"
#include "support/sandbox.hpp"
#include "support/shop_config.hpp"
#include "watch/published.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(live_struct, Sandbox)

BOOST_AUTO_TEST_CASE(AFieldThatFailsKeepsTheLastGoodStruct) {
  Live<ShopConfig> live(".", Isolated(ServiceOptions()), Quick());
  BOOST_TEST(!live.Reload().has_value());
  BOOST_TEST(!live.Current());
  Write(".env", "DB_LOGIN=a\nDB_POOL=2");
  BOOST_TEST(live.Reload().has_value());
  const auto first = live.Current();
  Write(".env", "DB_LOGIN=b\nDB_POOL=0");
  BOOST_TEST(Problems(live.Reload().error().errors) == "parse!@2:9");
  BOOST_TEST(live.Current() == first);
  Write(".env", "DB_LOGIN=c");
  BOOST_TEST(live.Reload().has_value());
  BOOST_TEST(live.Current()->db.pool == 8);
  BOOST_TEST(first->db.pool == 2);
  BOOST_TEST(live.CurrentSnapshot().Explain("DB_LOGIN").secret);
}

BOOST_AUTO_TEST_CASE(ItFollowsTheFileOfASecretFromWhereItWasMade) {
  variables = {{"DB_LOGIN_FILE", "secrets/login"}};
  Write("secrets/login", "first\n");
  Write("elsewhere/secrets/login", "wrong");
  std::atomic<int> errors = 0;
  std::atomic<int> recoveries = 0;
  Live<ShopConfig> live(".", Isolated(ServiceOptions()),
                        Quick({.on_error = [&](const LoadError&) { ++errors; },
                               .on_recovery = [&](const Snapshot&) { ++recoveries; }}));
  std::filesystem::current_path("elsewhere");
  BOOST_TEST_REQUIRE(live.Reload().has_value());
  live.Watch();
  const auto login = [&] { return live.Current()->db.login.Reveal(); };
  BOOST_TEST(login() == "first");
  Write("secrets/login", "the second\n");
  BOOST_TEST(Eventually([&] { return login() == "the second"; }));

  const int earlier_errors = errors;
  BOOST_TEST(Eventually([&] {
    std::error_code in_use;
    return std::filesystem::remove(Path("secrets/login"), in_use);
  }));
  BOOST_TEST(Eventually([&] { return errors > earlier_errors; }));
  BOOST_TEST(login() == "the second");
  Write("secrets/login", "third");
  BOOST_TEST(Eventually([&] { return recoveries > 0 && login() == "third"; }));
}

BOOST_AUTO_TEST_CASE(ReadersSeeTheValuesOfOneLoad) {
  Write(".env", "N=1\nPORT=${N}\nDB_POOL=${N}\nDB_LOGIN=${N}");
  Live<ShopConfig> live(".", Isolated(ServiceOptions()), Quick());
  BOOST_TEST_REQUIRE(live.Reload().has_value());
  constexpr int kLast = 30;
  std::atomic<bool> mixed = false;
  std::atomic<bool> done = false;
  const auto read = [&] {
    Live<ShopConfig>::Reader reader(live);
    while (!done) {
      const auto earlier = live.Current();
      const ShopConfig& later = reader.Current();
      for (const ShopConfig* config : {earlier.get(), &later}) {
        if (config->port != config->db.pool || config->port < earlier->port ||
            config->db.login.Reveal() != std::to_string(config->port))
          mixed = true;
      }
    }
  };
  std::thread readers[] = {std::thread(read), std::thread(read)};
  for (int n = 2; n <= kLast; ++n) {
    BOOST_TEST(SetValue(".env", "N", std::to_string(n)).has_value());
    BOOST_TEST(live.Reload().has_value());
  }
  done = true;
  for (std::thread& reader : readers) reader.join();
  BOOST_TEST((!mixed && live.Current()->port == kLast));
}

BOOST_AUTO_TEST_CASE(AReaderKeepsItsStructUntilItsNextCall) {
  Live<ShopConfig> live(".", Isolated(ServiceOptions()), Quick());
  Live<ShopConfig>::Reader reader(live);
  BOOST_TEST(!live.Reload().has_value());
  BOOST_CHECK_THROW(static_cast<void>(reader.Current()), std::logic_error);
  Write(".env", "DB_LOGIN=a");
  BOOST_TEST_REQUIRE(live.Reload().has_value());
  const ShopConfig& first = reader.Current();
  const std::weak_ptr<const ShopConfig> watched = live.Current();
  const long owners = watched.use_count();
  BOOST_TEST((&reader.Current() == &first && watched.use_count() == owners));

  Write(".env", "DB_LOGIN=b\nDB_POOL=0");
  BOOST_TEST((!live.Reload() && &reader.Current() == &first));
  Write(".env", "DB_LOGIN=b");
  BOOST_TEST_REQUIRE(live.Reload().has_value());
  BOOST_TEST((!watched.expired() && first.db.login.Reveal() == "a"));
  BOOST_TEST(reader.Current().db.login.Reveal() == "b");
  BOOST_TEST(watched.expired());
}

BOOST_AUTO_TEST_CASE(AValueOutlastsItsGuardsAndIsReadableWithoutASlot) {
  using Shared = watch::Published<std::string>;
  Shared shared("first");
  std::list<Shared::Guard> guards;
  while (guards.size() < 1000 && guards.emplace_back(shared).Get() != nullptr) {
  }
  BOOST_TEST_REQUIRE(guards.back().Get() == nullptr);
  std::atomic<bool> has_returned = false;
  std::thread writer([&] {
    shared.Update([](std::string& value) { value = "second"; });
    has_returned = true;
  });
  BOOST_TEST(Eventually([&] { return shared.Get() == "second"; }));
  BOOST_TEST((!has_returned && *guards.front().Get() == "first"));
  guards.clear();
  writer.join();
  BOOST_TEST(*Shared::Guard(shared).Get() == "second");
}

BOOST_AUTO_TEST_CASE(AProfileFromAKeyMayChangeButNotLoseItsFile) {
  for (const std::string profile : {"live", "dist"}) {
    Write(".env", "DB_LOGIN=x\nSTAGE=" + profile);
    Write(".env." + profile, "PORT=443");
    Live<ShopConfig> live(".", Isolated({.profile_key = "STAGE"}), Quick());
    BOOST_TEST(live.Reload().has_value());
    std::filesystem::remove(".env." + profile);
    BOOST_TEST((!live.Reload() && live.Current()->port == 443));
    Write(".env", "STAGE=other\nDB_LOGIN=x");
    BOOST_TEST((live.Reload() && live.Current()->port == 8080));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
