#include "base/key_index.hpp"

#include <random>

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

BOOST_AUTO_TEST_CASE(KeyIndexAgreesWithAMapAsItGrows) {
  std::vector<std::string> keys{""};
  for (std::size_t i = 0; i < 9000; ++i) keys.push_back(std::to_string(i).append(i % 37, '_'));
  for (const std::size_t reserved : {0U, 1U, 100U, 9001U}) {
    base::Arena arena;
    arena.ReserveTables(base::KeyIndex::BytesFor(reserved));
    base::KeyIndex index(false, &arena);
    index.Reserve(reserved);
    std::map<std::string_view, std::uint32_t> model;
    std::minstd_rand random(1);
    for (std::uint32_t id = 0; id < 30'000; ++id) {
      const std::string& key = keys[random() % keys.size()];
      std::uint32_t& expected = model.try_emplace(key, base::kNoId).first->second;
      BOOST_REQUIRE_EQUAL(index.Find(key), expected);
      BOOST_REQUIRE_EQUAL(index.Assign(key, id), std::exchange(expected, id));
      BOOST_REQUIRE_EQUAL(index.Size(), model.size());
    }
    const base::KeyIndex copy = index;
    for (const auto& [key, id] : model) BOOST_REQUIRE_EQUAL(copy.Find(key), id);
  }
}

BOOST_AUTO_TEST_CASE(ARenumberedIndexHasTheNewViewsAndStillGrows) {
  base::KeyIndex index;
  std::vector<std::string> keys;
  for (std::uint32_t size = 1; size <= 200; ++size) {
    std::vector<std::string> reversed(keys.rbegin(), keys.rend());
    reversed.push_back("KEY_" + std::to_string(size));
    index = index.Renumbered([&](std::uint32_t id) {
      return std::pair(std::string_view(reversed[size - 2 - id]), size - 2 - id);
    });
    for (std::string& key : keys) key[0] = '-';
    keys = std::move(reversed);
    BOOST_REQUIRE(index.Assign(keys.back(), size - 1) == base::kNoId);
    for (std::uint32_t id = 0; id < size; ++id) BOOST_REQUIRE_EQUAL(index.Find(keys[id]), id);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
