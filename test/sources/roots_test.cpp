#include "sources/roots.hpp"

#include "host/path.hpp"
#include "sources/layers.hpp"
#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(roots, Sandbox)

std::string RootsOf(const std::string& base, const LoadOptions& options, int depth,
                    const Variables& variables, bool windows) {
  std::vector<std::string> paths;
  for (auto& root :
       sources::DefaultRoots(base, options, depth, host::Environment(variables), {windows})) {
    paths.push_back(std::move(root.path));
  }
  return text::Join(paths, " ");
}

const LoadOptions& Everywhere() {
  static const LoadOptions options{
      .search_user_home = true, .search_xdg = true, .search_windows_profile = true};
  return options;
}

BOOST_AUTO_TEST_CASE(PosixOrder) {
  const Variables set{
      {"HOME", "/h"}, {"XDG_CONFIG_HOME", "/x"}, {"XDG_CONFIG_DIRS", "/d1:rel::/d2"}};
  BOOST_TEST(RootsOf("/a/b", {}, 30, set, false) == "/a/b /a /");
  BOOST_TEST(RootsOf("/a/b", Everywhere(), 1, set, false) ==
             "/a/b /a /x/maxlogic /d1/maxlogic /d2/maxlogic /h /h/.config/maxlogic");
}

BOOST_AUTO_TEST_CASE(XdgFallsBackAndNoRootComesTwice) {
  BOOST_TEST(RootsOf("/h", Everywhere(), 0, {{"HOME", "/h/"}}, false) ==
             "/h /h/.config/maxlogic /etc/xdg/maxlogic");
}

BOOST_AUTO_TEST_CASE(UnsetHomeAddsNoRoot) {
  BOOST_TEST(RootsOf("/a", Everywhere(), 0, {}, false) == "/a /etc/xdg/maxlogic");
}

BOOST_AUTO_TEST_CASE(WindowsOrder) {
  const Variables set{{"UserProfile", R"(C:\Users\u)"},
                      {"APPDATA", R"(C:\Users\u\Roaming)"},
                      {"XDG_CONFIG_HOME", R"(C:\x)"}};
  BOOST_TEST(RootsOf(R"(D:\p)", Everywhere(), 30, set, true) ==
             R"(D:\p D:\ C:\Users\u C:\Users\u\.config\maxlogic C:\Users\u\Roaming\MaxLogic)");
  BOOST_TEST(RootsOf(R"(\\host\share\p)",
                     {.search_windows_profile = true, .config_namespace = "acme"}, 30, set,
                     true) == R"(\\host\share\p \\host\share\ C:\Users\u\Roaming\acme)");
  BOOST_TEST(RootsOf(R"(c:\users\U)", {.search_user_home = true}, 0, set, true) ==
             R"(c:\users\U C:\Users\u\.config\maxlogic)");
}

BOOST_AUTO_TEST_CASE(DefaultSearchRootsHaveKinds) {
  variables["HOME"] = Path("home");
  const auto roots =
      DotEnv::DefaultSearchRoots("app", Isolated({.search_user_home = true}), {.parent_depth = 1});
  BOOST_REQUIRE_EQUAL(roots.size(), 4U);
  BOOST_TEST((roots[0].kind == RootKind::kProject && roots[0].path == Path("app")));
  BOOST_TEST((roots[1].kind == RootKind::kParent && roots[2].kind == RootKind::kHome));
}

BOOST_AUTO_TEST_CASE(LayersOfAProfile) {
  BOOST_TEST(text::Join(sources::LayerNames({}, "ci"), " ") ==
             ".env .env.ci .env.local .env.ci.local .env.secret");
  BOOST_TEST(sources::LayerNames({}, "local").size() == 3U);
}

BOOST_AUTO_TEST_CASE(CrowdedDirectoryIsSearchedInPartAndSaysSo) {
  for (std::size_t i = 0; i <= sources::kMaxSearchedEntries; ++i)
    Write("entry-" + std::to_string(i), "");
  Write(".env.SECRET", "A=${A}x");
  const DotEnv env = Load();
  BOOST_TEST(Values(env) == "A=x");
  BOOST_TEST(Contains(Log(env), "search limited: " + Path()));
}

BOOST_AUTO_TEST_CASE(ALayerIsOpenedWhateverTheListingShows) {
  Write(".env.SECRET", "L=${L:-}x");
  std::filesystem::permissions(
      ".env.SECRET", std::filesystem::perms::owner_read | std::filesystem::perms::owner_write);
  const DotEnv env = Load();
  BOOST_TEST(Values(env) == "L=x");
  BOOST_TEST(Contains(Log(env), "considered: " + Path(".env.secret")));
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

BOOST_AUTO_TEST_CASE(TheSearchCanStopAtTheRepository) {
  Write(".env", "OUTER=1");
  Write("repo/.env", "TOP=1");
  Write("repo/a/.env", "MIDDLE=1");
  Write("repo/a/b/.env", "OWN=1");
  const LoadOptions options{.stop_at_repository = true};
  BOOST_TEST(Values(Load(options, "repo/a/b")) == "OWN=1");
  Write("repo/.git/HEAD", "");
  BOOST_TEST(Values(Load(options, "repo/a/b")) == "TOP=1|MIDDLE=1|OWN=1");
  BOOST_TEST(Values(Load(options, "repo")) == "TOP=1");
  BOOST_TEST(DotEnv::DefaultSearchRoots("repo/a/b", options).size() == 3U);
  BOOST_TEST(DotEnv::DefaultSearchRoots("repo/a/b", options, {.parent_depth = 1}).size() == 2U);
  Write("repo/a/.git", "gitdir: ../.git/modules/a");
  BOOST_TEST(Values(Load(options, "repo/a/b")) == "MIDDLE=1|OWN=1");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
