#include "sources/root_listings.hpp"

#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(root_listings, Sandbox)

BOOST_AUTO_TEST_CASE(AListingShowsAbsenceOnlyWhereNoDiskCouldDisagree) {
  Write("app/.ENV", "");
  sources::PinnedLinks links;
  sources::RootListings listings(links);
  const std::string root = Path("app");
  BOOST_TEST(!listings.ShowsAbsence(root, ".env.local"));
  listings.List(root);
#ifdef __linux__
  BOOST_TEST(listings.ShowsAbsence(root, ".env.local"));
#endif
  for (const char* layer : {".env", "app.cfg", ".env.d/app", ".env.caf\xC3\xA9"})
    BOOST_TEST(!listings.ShowsAbsence(root, layer), layer);
}

BOOST_AUTO_TEST_CASE(LayersAreFoundHoweverManyStepsTheListingTakes) {
  Write(".env", "L=a");
  Write(".env.local", "L=${L}b");
  Write(".env.secret", "L=${L}c");
  int entries = 0;
  for (const int wanted : {0, 100, 1000}) {
    for (; entries < wanted; ++entries)
      Write(text::Concat({"entry-", std::to_string(entries)}), "");
    const DotEnv env = Load({.profile = "ci"});
    BOOST_TEST(Values(env) == "L=abc");
    BOOST_TEST(Contains(Log(env), text::Concat({"considered: ", Path(".env.ci"),
                                                "\nmissing: ", Path(".env.ci"), "\n"})));
  }
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(ADirectoryUnderTwoNamesIsOneRoot) {
  Write("real/.env", "L=${L:-}x");
  Write("other/.env", "L=${L:-}y");
  std::filesystem::create_directory_symlink("real", "link");
  DotEnv env;
  env.SetSearchRoots(
      {{RootKind::kCustom, "link"}, {RootKind::kCustom, "other"}, {RootKind::kCustom, "real"}});
  BOOST_TEST(env.LoadLayered(".", Isolated({})).has_value());
  BOOST_TEST(Values(env) == "L=yx");
}
#endif

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
