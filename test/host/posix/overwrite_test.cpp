#include "host/posix/overwrite.hpp"

#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>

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

BOOST_AUTO_TEST_CASE(TheCopyGoesElsewhereIfTheDirectoryIsLocked) {
  Write("app/f", "old");
  fs::create_directory("tmp");
  chmod("app/f", 0666);
  chmod("app", 0555);
  const ScopedVariable temporary("TMPDIR", Path("tmp"));
  for (const mode_t mode : {0555U, 0777U}) {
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
