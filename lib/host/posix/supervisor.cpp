#include "host/posix/supervisor.hpp"

#include <sys/select.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <limits>

#ifdef __linux__
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

#include "host/deadline.hpp"
#include "host/posix/descendants.hpp"
#include "host/posix/signals.hpp"

namespace dotenv::host::supervisor {
namespace {

// How long a process gets to act on a signal.
constexpr std::chrono::milliseconds kGrace(250);
constexpr int kGenerationsWithGrace = 3;
// A fork bomb never runs out of them, and is left to the kill of the whole group.
constexpr int kMostGenerations = 100;

void CloseBetween(int first, int end, long descriptor_limit) {
#ifdef SYS_close_range
  if (first >= end || ::syscall(SYS_close_range, first, end - 1, 0) == 0) return;
#endif
  // The limit may be two thousand million.
  const std::optional<int> table_size = DescriptorTableSize();
  const long bound = table_size ? *table_size : descriptor_limit;
  for (int fd = first; fd < end && fd < bound; ++fd) ::close(fd);
}

// Leaves the shell's standard three, and our own, which it will not inherit.
void SetUpDescriptors(const Job& job) {
  ::dup2(job.null, STDIN_FILENO);
  ::dup2(job.output, STDOUT_FILENO);
  if (job.discard_stderr) ::dup2(job.null, STDERR_FILENO);
  std::array kept{job.orders, job.report, job.terminal->Fd(), std::numeric_limits<int>::max()};
  std::sort(kept.begin(), kept.end());
  int previous = STDERR_FILENO;
  for (const int fd : kept) {
    CloseBetween(previous + 1, fd, job.descriptor_limit);
    previous = std::max(previous, fd);
  }
}

class Supervisor {
 public:
  explicit Supervisor(const Job& job) : job_(job), terminal_(*job.terminal) {}

  [[noreturn]] void Run() {
    Start();
    while (!MustKill() && !(shell_ == 0 && order_ == Order::kFinish)) {
      Wait();
      // A Ctrl-C that ended the shell must reach the host before the report does.
      RelayTerminalSignals();
      OfferTerminal();
    }
    if (MustKill()) {
      Kill();
    } else {
      terminal_.TakeBackFrom(group_);
      descendants_.Spare();
    }
    const bool reported = ::write(job_.report, &report_, sizeof report_) > 0;
    if (MustKill()) ::kill(-group_, SIGKILL);
    ::_exit(reported ? 0 : 1);
  }

 private:
  // Unlike `fork`, `posix_spawn` runs none of the host's `pthread_atfork` handlers.
  void Start() {
    const bool is_there = *job_.directory == '\0' || ::chdir(job_.directory) == 0;
    report_.error = !is_there ? errno
                              : ::posix_spawn(&shell_, job_.arguments[0], nullptr, job_.attributes,
                                              job_.arguments, job_.environment);
    if (report_.error != 0) shell_ = 0;
    // `select` needs a low number.
    ::dup2(job_.orders, STDIN_FILENO);
    ::close(STDOUT_FILENO);
    ::close(STDERR_FILENO);
  }

  bool MustKill() const { return host_is_gone_ || order_ == Order::kKill; }

  // Until the host speaks, a child changes state, or a slice of time is over.
  void Wait() {
    fd_set readable;
    FD_ZERO(&readable);
    if (!host_is_gone_) FD_SET(STDIN_FILENO, &readable);
    sigset_t blocked = AllSignals();
    sigdelset(&blocked, SIGCHLD);
    const timespec slice{0, Deadline::kSliceMilliseconds * 1'000'000L};
    if (::pselect(STDIN_FILENO + 1, &readable, nullptr, nullptr, &slice, &blocked) > 0) {
      Order order{};
      host_is_gone_ = ::read(STDIN_FILENO, &order, sizeof order) <= 0;
      if (!host_is_gone_) order_ = order;
    }
    // Another fork of the host may hold the pipe open.
    if (::getppid() != job_.host) host_is_gone_ = true;

    int status = 0;
    pid_t ended = 0;
    while ((ended = ::waitpid(-1, &status, WNOHANG)) > 0) {
      if (ended != shell_) continue;
      report_.status = status;
      shell_ = 0;
    }
    has_children_ = ended == 0;
  }

  template <typename Condition>
  void WaitBrieflyUntil(Condition done) {
    const auto end = std::chrono::steady_clock::now() + kGrace;
    while (!done() && std::chrono::steady_clock::now() < end) Wait();
  }

  // The kernel stops a background group that uses the terminal. Only then is it lent, so that most
  // commands never take it from the host.
  void OfferTerminal() {
    for (const int signal : {SIGTTIN, SIGTTOU}) {
      if (TakeSignal(signal)) wants_terminal_ = true;
    }
    if (wants_terminal_ && !MustKill() && terminal_.LendTo(group_)) {
      wants_terminal_ = false;
      ::kill(-group_, SIGCONT);
    }
  }

  // While the terminal is lent, its keys signal only the command's group.
  void RelayTerminalSignals() {
    for (const int signal : {SIGINT, SIGQUIT, SIGHUP, SIGTSTP}) {
      if (!TakeSignal(signal) || !terminal_.IsLent()) continue;
      WaitBrieflyUntil([this] { return shell_ == 0 || MustKill(); });
      terminal_.TakeBackFrom(group_);
      ::kill(-terminal_.HostGroup(), signal);
      // The host's shell may be about to take the terminal, and must not lose it to a new loan.
      WaitBrieflyUntil([this] { return MustKill(); });
      if (signal == SIGTSTP) wants_terminal_ = true;
    }
  }

  void Kill() {
    terminal_.DiscardInput();
    // Whatever waits for a dead host goes on at once, so the terminal cannot wait.
    if (host_is_gone_) terminal_.TakeBackFrom(group_);
    ::kill(-group_, SIGTERM);
    ::kill(-group_, SIGCONT);
    // The first generations get time to tidy up: pinentry, under gpg's agent, restores the screen.
    for (int generation = 0; generation < kMostGenerations; ++generation) {
      if (generation < kGenerationsWithGrace) {
        Descendants::TerminateStrays();
        WaitBrieflyUntil([this] { return !has_children_; });
      }
      if (!Descendants::KillChildren()) break;
    }
    terminal_.TakeBackFrom(group_);
    if (!host_is_gone_) terminal_.RestoreModes();
  }

  const Job& job_;
  Terminal& terminal_;
  Descendants descendants_;
  const pid_t group_ = ::getpid();
  pid_t shell_ = 0;  // 0 once it has ended
  Report report_;
  std::optional<Order> order_;
  bool host_is_gone_ = false;
  bool has_children_ = true;
  bool wants_terminal_ = false;
};

}  // namespace

void Run(const Job& job) {
  ::setpgid(0, 0);
#ifdef __linux__
  // Killing the host by its name should spare us.
  ::prctl(PR_SET_NAME, "env-supervisor", 0UL, 0UL, 0UL);
#endif
  struct sigaction wake {};
  wake.sa_handler = [](int /*signal*/) {};
  ::sigaction(SIGCHLD, &wake, nullptr);
  SetUpDescriptors(job);
  Supervisor(job).Run();
}

}  // namespace dotenv::host::supervisor
