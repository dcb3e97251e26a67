#include "host/posix/stand_in.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <vector>

#include "host/posix/signals.hpp"
#include "host/posix/terminal.hpp"

namespace dotenv::host {
namespace {

// The handlers block each other, so none can signal a process that another has reaped.
volatile std::sig_atomic_t living_child = 0;
volatile std::sig_atomic_t child_status = 0;
volatile std::sig_atomic_t waking_fd = -1;

// What a terminal sends reaches the child too, except for the hangup of a session's leader.
bool IsForUsAlone(const siginfo_t& info) {
#ifdef __APPLE__
  // Here `si_code` is 0, whoever sent the signal.
  const bool is_sent = !SeemsFromTerminal(info.si_signo, info.si_pid);
#else
  const bool is_sent = info.si_code == SI_USER || info.si_code == SI_QUEUE || info.si_code < 0;
#endif
  return is_sent || info.si_signo == SIGALRM ||
         (info.si_signo == SIGHUP && ::getsid(0) == ::getpid());
}

void OnSignal(int signal, siginfo_t* info, void* /*context*/) {
  const int error = errno;
  if (signal == SIGCHLD) {
    // As a container's first process, it gets every orphan too.
    int status = 0;
    for (pid_t ended = 0; (ended = ::waitpid(-1, &status, WNOHANG)) > 0;) {
      if (ended != living_child) continue;
      child_status = status;
      living_child = 0;
      [[maybe_unused]] const ssize_t written = ::write(waking_fd, "", 1);
    }
  } else if (living_child == 0) {
    std::signal(signal, SIG_DFL);
    ::raise(signal);
  } else if (IsForUsAlone(*info)) {
    ::kill(living_child, signal);
  }
  errno = error;
}

}  // namespace

void StandInFor(pid_t child, int wake_fd) {
  living_child = child;
  waking_fd = wake_fd;
  std::vector<int> signals{SIGCHLD, SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,
                           SIGUSR1, SIGUSR2, SIGALRM, SIGCONT, SIGWINCH};
#ifdef SIGRTMIN
  for (int signal = SIGRTMIN; signal <= SIGRTMAX; ++signal) signals.push_back(signal);
#endif
  struct sigaction action {};
  action.sa_sigaction = OnSignal;
  action.sa_mask = AllSignals();
  action.sa_flags = SA_SIGINFO | SA_RESTART | SA_NOCLDSTOP;
  for (const int signal : signals) ::sigaction(signal, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
}

std::optional<int> StatusOfChild() {
  return living_child == 0 ? std::optional<int>(child_status) : std::nullopt;
}

void EndWith(int status) {
  if (!WIFSIGNALED(status)) ::_exit(WEXITSTATUS(status));
  // Our core would replace the child's, and holds secrets.
  const rlimit no_core{0, 0};
  ::setrlimit(RLIMIT_CORE, &no_core);
  std::signal(WTERMSIG(status), SIG_DFL);
  ::raise(WTERMSIG(status));
  ::_exit(128 + WTERMSIG(status));
}

}  // namespace dotenv::host
