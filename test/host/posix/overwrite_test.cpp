#include "host/posix/overwrite.hpp"

#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>

#include "dotenv/edit.hpp"
#include "host/posix/mounts.hpp"
#include "support/posix/mounts.hpp"
#include "support/posix/users.hpp"
#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(overwrite, ToolSandbox)

namespace fs = std::filesystem;

auto CountEntries(const char* directory) {
  return std::distance(fs::directory_iterator(directory), {});
}

BOOST_AUTO_TEST_CASE(ABindMountedFileIsEditedInPlace, *boost::unit_test::precondition(CanMount)) {
  Write("host.env", "# mine\nA=a long value\nB=2\n");
  Write("app/.env", "");
  const Outcome outcome = WithOwnMounts(
      *this, R"(mount --bind host.env app/.env; "$0" set -C app A 1; "$0" unset -C app B)");
  BOOST_TEST(outcome.status == 0, outcome.err);
  BOOST_TEST(Read("host.env") == "# mine\nA=1\n");
  BOOST_TEST(CountEntries("app") == 1);
}

BOOST_AUTO_TEST_CASE(EditsThroughSeveralMountsOfAFileAreAllKept,
                     *boost::unit_test::precondition(CanMount)) {
  for (const char* name : {"host.env", "a/.env", "b/.env", "c d/.env"}) Write(name, "");
  const Outcome outcome = WithOwnMounts(*this, R"(
      for d in a b 'c d'; do mount --bind host.env "$d/.env"; done
      for d in a b 'c d'; do
        for n in $(seq 20); do "$0" set -f "$d/.env" "K${d% d}$n" 1; done &
      done; wait)");
  BOOST_TEST(outcome.err == "");
  const std::string kept = Read("host.env");
  BOOST_TEST(std::count(kept.begin(), kept.end(), '=') == 60);
}

BOOST_AUTO_TEST_CASE(TheMountTableIsReadByItsFifthField) {
  const std::string table =
      "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
      "40 22 8:1 /host/.env /my\\040app\\134/.env rw shared:1 - ext4 /dev/sda1 rw\n";
  BOOST_TEST(host::ListsMountPoint(table, "/my app\\/.env"));
  for (const char* other : {"/host/.env", "/my app\\", "/dev/sda1", "/my\\040app\\134/.env"})
    BOOST_TEST(!host::ListsMountPoint(table, other), other);
}

BOOST_AUTO_TEST_CASE(AColleaguesFileKeepsItsOwner, *boost::unit_test::precondition(IsRoot)) {
  Write("app/.env", "A=a long value\n");
  BOOST_REQUIRE(chown("app/.env", kStranger, getegid()) == 0);
  chmod("app/.env", 0664);
  for (const mode_t mode : std::vector<mode_t>{0777U, 01777U}) {
    chmod("app", mode);
    const Unprivileged user;
    BOOST_TEST(SetValue("app/.env", "A", std::to_string(mode)).has_value());
    BOOST_TEST(Read("app/.env") == "A=" + std::to_string(mode) + "\n");
  }
  BOOST_TEST(host::Stat("app/.env")->owner == kStranger);
  BOOST_TEST(CountEntries("app") == 1);
}

BOOST_AUTO_TEST_CASE(ADirectoryNeedNotBeReadable) {
  Write("app/.env", "A=1\n");
  chmod("app/.env", 0666);
  chmod("app", 0333);
  {
    const Unprivileged user;
    BOOST_TEST(SetValue("app/.env", "A", "2").has_value());
    const auto created = SetValue("app/.env.local", "A", "3");
    BOOST_REQUIRE(!created);
    BOOST_TEST(Contains(created.error().errors.at(0).message, "may not read its directory"));
  }
  chmod("app", 0555);
  {
    const Unprivileged user;
    const auto set = SetValue("app/.env", "A", "4");
    BOOST_REQUIRE(!set);
    BOOST_TEST(Contains(set.error().errors.at(0).message, "may not write its directory"));
  }
  chmod("app", 0755);
  BOOST_TEST(Read("app/.env") == "A=2\n");
  BOOST_TEST(CountEntries("app") == 1);
}

BOOST_AUTO_TEST_CASE(TheCopyGoesElsewhereIfTheDirectoryIsLocked) {
  Write("app/f", "old");
  fs::create_directory("tmp");
  chmod("app/f", 0666);
  chmod("app", 0555);
  const ScopedVariable temporary("TMPDIR", Path("tmp"));
  for (const mode_t mode : std::vector<mode_t>{0555U, 0777U}) {
    chmod("tmp", mode);
    const Unprivileged user;
    BOOST_TEST(host::Overwrite(Path("app/f"), "old", "new").has_value() == (mode == 0777U));
    BOOST_TEST(Read("app/f") == (mode == 0777U ? "new" : "old"));
  }
  BOOST_TEST(CountEntries("tmp") == 0);
  chmod("app", 0755);
}

BOOST_AUTO_TEST_CASE(AWriteThatFailsHalfwayIsTakenBack) {
  Write("app/f", "A=old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{8, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const auto done = host::Overwrite(Path("app/f"), "A=old", "B=far too long");
  setrlimit(RLIMIT_FSIZE, &before);
  static_cast<void>(std::signal(SIGXFSZ, handler));
  BOOST_TEST((!done && done.error().fault == host::Fault::kOther));
  BOOST_TEST(Read("app/f") == "A=old");
  BOOST_TEST(CountEntries("app") == 1);
}

BOOST_AUTO_TEST_CASE(TheCopyStaysIfThatFailsToo) {
  // A device takes what is written, but cannot be cut to size.
  fs::create_symlink("/dev/null", "f");
  const auto done = host::Overwrite(Path("f"), "A=old", "A=new");
  BOOST_REQUIRE(!done && done.error().fault == host::Fault::kDamaged);
  const std::string copy = done.error().reason.substr(done.error().reason.rfind('/') + 1);
  BOOST_TEST(Read(copy) == "A=old");
  BOOST_TEST((fs::status(copy).permissions() == fs::perms(0600)));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
