#include "base/key_index.hpp"

#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(key_index, Sandbox)

using namespace text;

BOOST_AUTO_TEST_CASE(KeyIndexTellsEveryByteOfEverySizeApart) {
  for (std::size_t size = 1; size <= 70; ++size) {
    std::vector<std::string> keys(size, std::string(size, 'k'));
    base::KeyIndex exact;
    base::KeyIndex folding(true);
    for (std::uint32_t i = 0; i < size; ++i) {
      keys[i][i] = 'z';
      BOOST_REQUIRE_EQUAL(exact.Assign(keys[i], i), base::kNoId);
      folding.Assign(keys[i], i);
    }
    for (std::uint32_t i = 0; i < size; ++i) {
      BOOST_REQUIRE_EQUAL(exact.Find(keys[i]), i);
      BOOST_REQUIRE_EQUAL(exact.Find(ToUpper(keys[i])), base::kNoId);
      BOOST_REQUIRE_EQUAL(folding.Find(ToUpper(keys[i])), i);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
