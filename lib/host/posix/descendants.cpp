#include "host/posix/descendants.hpp"

#include <sys/wait.h>

#include <array>
#include <csignal>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::host {
namespace {

// The list is empty where the system has none.
template <typename Visit>
void ForEachChild(Visit visit) {
  const Descriptor list(::open("/proc/thread-self/children", O_RDONLY | O_CLOEXEC));
  std::array<char, 4096> buffer{};
  const ssize_t size = ::read(list.Get(), buffer.data(), buffer.size());
  if (size <= 0) return;
  text::ForEachPiece({buffer.data(), static_cast<std::size_t>(size)}, ' ', [&](auto number) {
    const pid_t pid = text::ParseInteger<pid_t>(number).value_or(0);
    siginfo_t info{};
    // This proves that it is ours: /proc may number another namespace's processes.
    if (pid > 0 &&
        ::waitid(P_PID, static_cast<id_t>(pid), &info, WEXITED | WNOHANG | WNOWAIT) == 0) {
      visit(pid);
    }
  });
}

}  // namespace

Descendants::Descendants() {
#ifdef __linux__
  // Orphans become our children, and so can be found.
  ::prctl(PR_SET_CHILD_SUBREAPER, 1UL, 0UL, 0UL, 0UL);
  // When our end closes either half of this pipe, the other half has the kernel kill the group.
  // With the owner set before O_ASYNC, gVisor kills it at once.
  for (const int fd : {tripwire_.reader.Get(), tripwire_.writer.Get()}) {
    ::fcntl(fd, F_SETFL, O_ASYNC);
    ::fcntl(fd, F_SETOWN, -::getpid());
    ::fcntl(fd, F_SETSIG, SIGKILL);
  }
#endif
}

void Descendants::Spare() {
  for (const int fd : {tripwire_.reader.Get(), tripwire_.writer.Get()}) ::fcntl(fd, F_SETFL, 0);
}

void Descendants::TerminateStrays() {
  ForEachChild([](pid_t pid) {
    if (::getpgid(pid) != ::getpid()) ::kill(pid, SIGTERM);
  });
}

bool Descendants::KillChildren() {
  bool any = false;
  ForEachChild([&any](pid_t pid) {
    if (::kill(pid, SIGKILL) == 0 && ::waitpid(pid, nullptr, 0) > 0) any = true;
  });
  return any;
}

}  // namespace dotenv::host
