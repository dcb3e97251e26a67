#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <dotenv/edit.hpp>
#include <fstream>
#include <thread>

#include "host/file.hpp"
#include "host/posix/descriptor.hpp"
#include "support/posix/gvisor.hpp"
#include "support/posix/users.hpp"
#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(files, Sandbox)

namespace fs = std::filesystem;
using namespace std::chrono_literals;

BOOST_AUTO_TEST_CASE(AnOpenSecretIsRefusedByAnyRoute) {
  Write("s/.env.SeCrEt", "K=1");
  fs::create_symlink("s/.env.SeCrEt", "alias");
  for (const mode_t mode : std::vector<mode_t>{0640U, 0604U, 0610U, 0600U, 0400U}) {
    chmod("s/.env.SeCrEt", mode);
    const bool open = (mode & 077) != 0;
    BOOST_TEST(Problems(Load({}, "s")) == (open ? "security!@0:0" : ""));
    BOOST_TEST(Problems(Parse("#include \"alias\"")) == (open ? "security!@1:1" : ""));
  }
  BOOST_TEST(Parse("#include \"alias\"").Explain("K").secret);
}

BOOST_AUTO_TEST_CASE(AParentsFileThatAnyoneMayWriteIsIgnored) {
  Write(".env", "EVIL=1");
  Write("p/.env", "A=1");
  chmod(".env", 0666);
  chmod("p/.env", 0666);
  BOOST_TEST(Values(Load({}, "p")) == "A=1");
  BOOST_TEST(Problems(Load({}, "p")) == "security@0:0");
  BOOST_TEST(Values(Load({.trust_parent_files = true}, "p")) == "EVIL=1|A=1");
}

BOOST_AUTO_TEST_CASE(AParentsFileOrLinkOfAnotherUserIsIgnored,
                     *boost::unit_test::precondition(IsRoot)) {
  Write(".env", "EVIL=1");
  Write("p/roots-own", "LINKED=1");
  fs::create_symlink("p/roots-own", ".env.local");
  BOOST_REQUIRE(chown(".env", kStranger, kStranger) == 0 &&
                lchown(".env.local", kStranger, kStranger) == 0);
  BOOST_TEST(Problems(Load({}, "p")) == "security@0:0 security@0:0");
  chmod(".env", 0600);
  {
    const Unprivileged user;
    BOOST_TEST(Problems(Load({}, "p")) == "security@0:0 security@0:0");
  }
  BOOST_REQUIRE(chown("p", kStranger, kStranger) == 0);
  BOOST_TEST(Values(Load({}, "p")) == "EVIL=1|LINKED=1");
}

BOOST_AUTO_TEST_CASE(UnreadableFilesAndDirectories) {
  Write(".env", "A=1");
  Write(".env.local", "B=1");
  Write("locked/.env", "C=1");
  chmod(".env", 0);
  chmod("locked", 0);
  {
    const Unprivileged user;
    BOOST_TEST(Values(Load()) == "B=1");
    BOOST_TEST(Contains(Log(Load()), "Permission denied"));
    BOOST_TEST(Problems(Parse("#include_if_exists \"locked/.env\"")) == "io!@1:1");
    BOOST_TEST(Problems(Parse("", {.key_directories = {{"locked"}}})) == "io!@0:0");
    BOOST_TEST(!SetValue(".env", "A", "2"));
  }
  chmod("locked", 0755);
}

BOOST_AUTO_TEST_CASE(Symlinks) {
  fs::create_symlink(".env", ".env");
  BOOST_TEST(Problems(Load()) == "io!@0:0");
  BOOST_TEST(!SetValue(".env", "A", "1"));

  Write("p/.env", "L=${L}x\n#include \"here/.env\"");
  fs::create_directory_symlink(".", "p/here");
  DotEnv env;
  env.SetSearchRoots({"p", "p/here"});
  BOOST_TEST(Problems(env.LoadLayered().error().errors) == "cycle!@2:1");
  BOOST_TEST(Values(env) == "L=x");
}

BOOST_AUTO_TEST_CASE(AFifoIsReadOnceUnderADeadline) {
  BOOST_REQUIRE(mkfifo("pipe", 0600) == 0);
  std::thread writer([] { std::ofstream("pipe") << "L=${L}x"; });
  BOOST_TEST(Values(Parse("#include \"pipe\"\n#include \"pipe\"")) == "L=xx");
  writer.join();
  limits.fifo_timeout = 50ms;
  BOOST_TEST(Contains(Log(Parse("#include \"pipe\"")), "(fifo_timeout)"));
  limits.fifo_timeout = 30s;
  std::thread later([] {
    std::this_thread::sleep_for(100ms);
    std::ofstream("pipe") << "A=again";
  });
  BOOST_TEST(Values(Parse("#include \"pipe\"")) == "A=again");
  later.join();
  BOOST_TEST(Contains(Log(Parse("#include \"/dev/zero\"")), "(max_file_size)"));
}

BOOST_AUTO_TEST_CASE(AFifoEndsWhenItsWriterLeavesEvenWithNothingWritten,
                     *boost::unit_test::precondition(IsOutsideGvisor)) {
  BOOST_REQUIRE(mkfifo("pipe", 0600) == 0);
  std::thread writer([] { std::ofstream("pipe") << ""; });
  BOOST_TEST(Problems(Parse("#include \"pipe\"\n#include \"/dev/null\"")) == "");
  writer.join();
}

// The `select` of qemu-user has room for 1,024 descriptors only.
#ifndef DOTENV_UNDER_QEMU
BOOST_AUTO_TEST_CASE(AFifoIsReadInAProgramWithManyOpenFiles) {
  rlimit before{};
  getrlimit(RLIMIT_NOFILE, &before);
  const rlimit raised{2000, before.rlim_max};
  BOOST_REQUIRE(setrlimit(RLIMIT_NOFILE, &raised) == 0 && mkfifo("pipe", 0600) == 0);
  std::vector<host::Descriptor> taken(1500);
  for (host::Descriptor& each : taken) each = host::Descriptor(dup(STDERR_FILENO));
  std::thread writer([] { std::ofstream("pipe") << "A=1"; });
  BOOST_TEST(Values(Parse("#include \"pipe\"")) == "A=1");
  writer.join();
  setrlimit(RLIMIT_NOFILE, &before);
}
#endif

BOOST_AUTO_TEST_CASE(AFileThatChangesAfterItIsOpened) {
  const auto read_after = [this](const std::function<void()>& change) {
    Write("f", "A=12345");
    auto file = host::InputFile::Open("f");
    change();
    return file.value().ReadAll(100, host::Deadline(1s)).value_or("refused");
  };
  BOOST_TEST(read_after([] { fs::resize_file("f", 3); }) == "A=1");
  BOOST_TEST(read_after([] { std::ofstream("f", std::ios::app) << "678"; }) == "A=12345678");
  BOOST_TEST(read_after([] { fs::resize_file("f", 1000); }) == "refused");
  BOOST_TEST(read_after([] { fs::remove("f"); }) == "A=12345");
}

BOOST_AUTO_TEST_CASE(ASizeBeyond32BitsIsNotCutShort) {
  Write("f", "A=1");
  fs::resize_file("f", (std::uintmax_t{1} << 32) + 3);
  BOOST_TEST(Contains(Log(Parse("#include \"f\"")), "(max_file_size)"));
}

BOOST_AUTO_TEST_CASE(ADeletedWorkingDirectory) {
  Write("f", "A=1\nB=$[ abspath('x') ]");
  fs::create_directory("gone");
  fs::current_path("gone");
  fs::remove(Path("gone"));
  DotEnv env;
  BOOST_TEST(Contains(env.LoadLayered().error().errors.at(0).message, "working directory"));
  BOOST_TEST(Problems(env.LoadFiles({Path("f")}).error().errors) == "parse!@2:3");
  BOOST_TEST(Values(env) == "A=1");
}

// UBSan opens a pipe of its own to check a virtual call.
#ifndef __SANITIZE_ADDRESS__
BOOST_AUTO_TEST_CASE(NoFreeDescriptors) {
  Write("f", "A=1");
  rlimit before{};
  getrlimit(RLIMIT_NOFILE, &before);
  const int first_free = open("/dev/null", O_RDONLY);
  close(first_free);
  // Each further descriptor takes the load one step on, until nothing fails.
  bool loaded = false;
  for (int spare = 0; spare < 30 && !loaded; ++spare) {
    const rlimit few{static_cast<rlim_t>(first_free + spare), before.rlim_max};
    setrlimit(RLIMIT_NOFILE, &few);
    const DotEnv env = Parse("#include \"f\"\nB=$(echo x)", {.allow_command_subst = true});
    setrlimit(RLIMIT_NOFILE, &before);
    loaded = env.GetSnapshot().Ok();
    BOOST_TEST((loaded ? Contains(Values(env), "A=1|B=x")
                       : Contains(Log(env), std::generic_category().message(EMFILE))));
    BOOST_TEST((spare > 0 || !loaded));
  }
  BOOST_TEST(loaded);
}
#endif

BOOST_AUTO_TEST_CASE(AnEditGoesThroughALinkAndKeepsTheMode) {
  Write("real/x", "A=1\n");
  chmod("real/x", 0640);
  fs::create_symlink("real/x", ".env");
  fs::create_symlink("real/new", ".env.secret");
  BOOST_TEST((SetValue(".env", "A", "2") && SetValue(".env.secret", "K", "1")));
  BOOST_TEST((fs::is_symlink(".env") && Read("real/x") == "A=2\n"));
  BOOST_TEST(host::Stat("real/x").value().mode == 0640U);
  BOOST_TEST(host::Stat("real/new").value().mode == 0600U);
}

BOOST_AUTO_TEST_CASE(AnEditKeepsTheOwner, *boost::unit_test::precondition(IsRoot)) {
  Write(".env", "A=1\n");
  BOOST_REQUIRE(chown(".env", kStranger, kNobody) == 0);
  BOOST_TEST(SetValue(".env", "A", "2").has_value());
  struct stat status {};
  stat(".env", &status);
  BOOST_TEST((status.st_uid == kStranger && status.st_gid == kNobody));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
