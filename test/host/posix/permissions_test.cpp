#include <sys/stat.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <dotenv/edit.hpp>

#include "host/file.hpp"
#include "support/posix/users.hpp"
#include "support/program.hpp"
#include "support/shop_config.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(permissions, Sandbox)

namespace fs = std::filesystem;

BOOST_AUTO_TEST_CASE(WhatCatCanReadBelowALockedDirectoryLoads) {
  Write("locked/a/app/.env", "A=1\n#include \"../side/x.env\"");
  Write("locked/a/app/keys/C", "3");
  Write("locked/a/side/x.env", "B=2");
  Write("locked/a/side/.env.secret", "D=4");
  fs::current_path("locked/a/app");
  fs::create_symlink("../side/.env.secret", "alias");
  chmod("../side/.env.secret", 0644);
  chmod(".", 0777);
  chmod(Path("locked").c_str(), 0);
  {
    const Unprivileged user;
    DotEnv named;
    BOOST_TEST(named.LoadFiles({".env"}, {.key_directories = {{"keys"}}}).has_value());
    BOOST_TEST(Values(named) == "A=1|B=2|C=3");
    BOOST_TEST(Problems(Parse("#include \"alias\"")) == "security!@1:1");

    BOOST_TEST(SetValue(".env.local", "E", "5").has_value());
    DotEnv layered({.parent_depth = 1});
    BOOST_TEST(layered.LoadLayered().has_value());
    BOOST_TEST(Values(layered) + Problems(layered) == "A=1|B=2|E=5");
  }
  chmod(Path("locked").c_str(), 0755);
}

BOOST_AUTO_TEST_CASE(AParentsUnreadableFileIsPassedOver) {
  Write(".env", "A=1");
  Write("app/.env", "B=2");
  chmod(".env", 0);
  const Unprivileged user;
  for (const bool trusted : {false, true}) {
    const DotEnv env = Load({.trust_parent_files = trusted}, "app");
    BOOST_TEST(Values(env) + Problems(env) == "B=2warning@0:0");
    BOOST_TEST(Contains(Log(env), "ignored: " + Path(".env")));
  }
  BOOST_TEST(Problems(Load()) == "io!@0:0");
}

BOOST_AUTO_TEST_CASE(AParentThatCannotBeSearchedGetsOneWarning) {
  Write("locked/app/.env", "A=1");
  fs::current_path("locked/app");
  chmod("..", 0);
  {
    const Unprivileged user;
    const DotEnv env = Load({}, "locked/app");
    BOOST_TEST(Values(env) + Problems(env) == "A=1warning@0:0");
  }
  chmod(Path("locked").c_str(), 0755);
}

BOOST_AUTO_TEST_CASE(AServiceStartsInADirectoryThatItMayNotSearch) {
  Write("root/sub/.env", "PORT=1");
  const auto problems = [this](const std::string& directory) {
    DotEnv env({.parent_depth = 0});
    const bool has_started =
        dotenv::Load<ShopConfig>(env, directory, Isolated(RecommendedOptions())).has_value();
    return Problems(env) + (has_started ? " started" : "");
  };
  fs::current_path("root/sub");
  for (const char* locked : {"root/sub", "root"}) {
    chmod(Path(locked).c_str(), 0);
    const Unprivileged user;
    variables.clear();
    BOOST_TEST(problems(".") == "io!@0:0 strict!@0:0");
    variables = {{"DB_LOGIN", "x"}};
    BOOST_TEST(problems(".") == "notice@0:0 started");
    const DotEnv pointed = Parse("A_FILE=a", {.file_keys = {"A"}});
    BOOST_TEST(Contains(pointed.GetErrors().at(0).message, "may not search"));
    BOOST_TEST(Problems(Load({}, "root/sub")).ends_with("io!@0:0"));
  }
  fs::current_path(Path());
  {
    const Unprivileged user;
    BOOST_TEST(problems("root") == "io!@0:0");
  }
  for (const char* locked : {"root", "root/sub"}) chmod(Path(locked).c_str(), 0755);
}

BOOST_AUTO_TEST_CASE(AReloadDoesNotGoOnWithoutADirectoryThatItHadRead) {
  Write(".env", "DB_LOGIN=x");
  Write("app/.env", "PORT=1");
  fs::current_path("app");
  Live<ShopConfig> live(".", Isolated(ServiceOptions()), {.limits = {.parent_depth = 1}});
  BOOST_TEST(live.Reload().has_value());
  chmod(".", 0);
  {
    const Unprivileged user;
    BOOST_TEST(Contains(live.Reload().error().errors.at(0).message, "may not search"));
  }
  chmod(Path("app").c_str(), 0755);
}

BOOST_AUTO_TEST_CASE(AKeyDirectoryPassesOverALockedSubdirectoryButNotALockedKey) {
  Write("keys/A", "1");
  fs::create_directory("keys/lost+found");
  chmod("keys/lost+found", 0);
  Write("others/B", "2");
  chmod("others/B", 0);
  {
    const Unprivileged user;
    const DotEnv env = Parse("", {.key_directories = {{"keys"}}});
    BOOST_TEST(Values(env) + Problems(env) == "A=1");
    BOOST_TEST(Problems(Parse("", {.key_directories = {{"others"}}})) == "io!@0:0");
  }
  chmod("keys/lost+found", 0755);
}

#ifdef __linux__
// With the owner's read access, one further entry that may read, and `group` for the owning group.
bool SetAccessList(const char* path, std::uint32_t tag, std::uint32_t id, std::uint32_t group) {
  const auto entry = [](std::uint32_t its_tag, std::uint32_t permissions, std::uint32_t its_id) {
    return std::vector{its_tag | permissions << 16U, its_id};
  };
  std::vector entries{entry(0x01, 4, ~0U), entry(tag, 4, id), entry(0x04, group, ~0U),
                      entry(0x10, 4, ~0U), entry(0x20, 0, ~0U)};
  if (tag > 0x04) std::swap(entries[1], entries[2]);
  std::string bytes("\2\0\0\0", 4);
  for (const auto& words : entries) {
    for (const std::uint32_t word : words) {
      for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
    }
  }
  return setxattr(path, "system.posix_acl_access", bytes.data(), bytes.size(), 0) == 0;
}

constexpr std::uint32_t kUser = 0x02;
constexpr std::uint32_t kGroup = 0x08;

boost::test_tools::assertion_result HasAttributes(boost::unit_test::test_unit_id /*id*/) {
  const Sandbox sandbox;
  sandbox.Write("f", "");
  return setxattr("f", "user.probe", "", 0, 0) == 0 && SetAccessList("f", kUser, kNobody, 0);
}

BOOST_AUTO_TEST_CASE(ASecretMayBeSharedWithTheCurrentUserAlone,
                     *boost::unit_test::precondition(HasAttributes)) {
  Write(".env.secret", "K=1");
  const auto problems = [this](std::uint32_t tag, std::uint32_t id, std::uint32_t group) {
    BOOST_REQUIRE(SetAccessList(".env.secret", tag, id, group));
    BOOST_TEST((fs::status(".env.secret").permissions() == fs::perms(0440)));
    const Unprivileged user;
    return Problems(Load());
  };
  const uid_t reader = geteuid() == 0 ? kNobody : geteuid();
  BOOST_TEST(problems(kUser, reader, 0) == "");
  BOOST_TEST(problems(kUser, reader, 4) == "security!@0:0");
  BOOST_REQUIRE(SetAccessList(".env.secret", kUser, kStranger, 0));
  BOOST_TEST(Problems(Load()) == "security!@0:0");
  BOOST_REQUIRE(SetAccessList(".env.secret", kGroup, geteuid(), 0));
  BOOST_TEST(Problems(Load()) == "security!@0:0");
}

BOOST_AUTO_TEST_CASE(AnEditKeepsExtendedAttributes,
                     *boost::unit_test::precondition(HasAttributes)) {
  Write(".env", "A=1\n");
  BOOST_REQUIRE(setxattr(".env", "user.origin", "a\0b", 3, 0) == 0 &&
                setxattr(".env", "user.empty", "", 0, 0) == 0);
  BOOST_REQUIRE(SetAccessList(".env", kUser, kStranger, 0) && chmod(".env", 0640) == 0);
  const auto attributes = [] {
    std::string all;
    for (const char* name : {"user.origin", "user.empty", "system.posix_acl_access"}) {
      std::string value(100, '\0');
      const ssize_t size = getxattr(".env", name, value.data(), value.size());
      all += size < 0 ? "gone" : value.substr(0, static_cast<std::size_t>(size));
    }
    return all;
  };
  const std::string before = attributes();
  BOOST_TEST((SetValue(".env", "B", "2") && UnsetValue(".env", "A")));
  BOOST_TEST(attributes() == before);
}
#endif

#ifdef __APPLE__
BOOST_FIXTURE_TEST_CASE(AnAccessListCountsWhateverTheModeIs, ToolSandbox) {
  const auto allow = [this](const std::string& entry, const char* path) {
    BOOST_REQUIRE(Execute({"/bin/sh", "-c", "/bin/chmod +a \"" + entry + "\" " + path}).status ==
                  0);
  };
  Write(".env.secret", "K=1");
  allow("$(id -un) allow read", ".env.secret");
  allow("everyone allow readattr", ".env.secret");
  allow("everyone deny execute", ".env.secret");
  BOOST_TEST(Problems(Load()) == "");
  allow("everyone allow read", ".env.secret");
  BOOST_TEST(SetValue(".env.secret", "K", "2").has_value());
  BOOST_TEST(Contains(Log(Load()), "through its access list"));

  fs::create_directory("shared");
  allow("everyone allow read,file_inherit", "shared");
  BOOST_TEST(SetValue("shared/.env.secret", "K", "3").has_value());
  BOOST_TEST(host::InputFile::Open("shared/.env.secret").value().IsPrivate());
}
#endif

BOOST_AUTO_TEST_CASE(ANewFileForASecretIsPrivate) {
  const mode_t mask = umask(022);
  BOOST_TEST((SetValue("name", "DB_PASSWORD", "x") && SetValue("shape", "URL", "pg://a:pw@db") &&
              SetValue("told", "A", "x", {.secret = true}) && SetValue("plain", "PORT", "1") &&
              SetValue("plain", "API_TOKEN", "x")));
  umask(mask);
  for (const char* name : {"name", "shape", "told"})
    BOOST_TEST((fs::status(name).permissions() == fs::perms(0600)), name);
  BOOST_TEST((fs::status("plain").permissions() == fs::perms(0644)));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
