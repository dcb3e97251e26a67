#include "base/prefix_index.hpp"

#include <boost/test/unit_test.hpp>
#include <optional>

namespace dotenv::test {
BOOST_AUTO_TEST_SUITE(prefix_index)

BOOST_AUTO_TEST_CASE(TheLongestPrefixWinsInAnyOrderOfAdding) {
  base::PrefixIndex prefixes;
  BOOST_TEST(prefixes.Add("DB_", 1));
  BOOST_TEST(prefixes.Add("DB_REPLICA_", 2));
  BOOST_TEST(prefixes.Add("D", 3));
  BOOST_TEST(!prefixes.Add("DB_", 4));
  BOOST_TEST(prefixes.FindLongest("DB_REPLICA_HOST") == 2U);
  BOOST_TEST(prefixes.FindLongest("DB_REPLICA") == 1U);
  BOOST_TEST(prefixes.FindLongest("DB_") == 1U);
  BOOST_TEST(prefixes.FindLongest("DB") == 3U);
  BOOST_TEST(prefixes.FindLongest("db_host") == base::kNoId);
  BOOST_TEST(prefixes.FindLongest("") == base::kNoId);
  prefixes.Add("", 5);
  BOOST_TEST(prefixes.FindLongest("") == 5U);
}

BOOST_AUTO_TEST_CASE(ACopyOfPrefixesOutlivesTheOriginal) {
  std::optional<base::PrefixIndex> original(true);
  original->Add("A_PREFIX_TOO_LONG_FOR_A_SMALL_STRING_", 1);
  const base::PrefixIndex copy = *original;
  original.reset();
  BOOST_TEST(copy.FindLongest("a_prefix_too_long_for_a_small_string_x") == 1U);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
