#include <atomic>
#include <dotenv/edit.hpp>

#include "support/live.hpp"
#include "support/sandbox.hpp"
#include "support/shop_config.hpp"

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
  std::thread reader([&] {
    Eventually([&] {
      const auto config = live.Current();
      if (config->port != config->db.pool ||
          config->db.login.Reveal() != std::to_string(config->port))
        mixed = true;
      return config->port == kLast;
    });
  });
  for (int n = 2; n <= kLast; ++n) {
    BOOST_TEST(SetValue(".env", "N", std::to_string(n)).has_value());
    BOOST_TEST(live.Reload().has_value());
  }
  reader.join();
  BOOST_TEST(!mixed);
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
