#include "host/command.hpp"

#include <poll.h>
#include <sys/wait.h>

#include <array>
#include <cstring>
#include <optional>

#include "host/boost_process.hpp"
#include "host/directory.hpp"
#include "host/posix/pipe.hpp"
#include "host/posix/signals.hpp"
#include "host/posix/supervisor.hpp"

namespace dotenv::host {
namespace {

using End = CommandResult::End;
using supervisor::Order;
using supervisor::Report;

// The shell starts with no signal blocked, and heeds those that a host may ignore for itself.
class ShellAttributes {
 public:
  ShellAttributes() {
    const sigset_t none = SignalSet({});
    const sigset_t heeded = SignalSet({SIGPIPE, SIGTTIN, SIGTTOU});
    ::posix_spawnattr_init(&attributes_);
    ::posix_spawnattr_setsigmask(&attributes_, &none);
    ::posix_spawnattr_setsigdefault(&attributes_, &heeded);
    ::posix_spawnattr_setflags(&attributes_, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  }
  ShellAttributes(const ShellAttributes&) = delete;
  ShellAttributes& operator=(const ShellAttributes&) = delete;
  ~ShellAttributes() { ::posix_spawnattr_destroy(&attributes_); }

  const posix_spawnattr_t* Get() const { return &attributes_; }

 private:
  posix_spawnattr_t attributes_{};
};

// The supervisor's process number, or else an errno.
tl::expected<pid_t, int> StartSupervisor(const supervisor::Job& job) {
  const BlockedSignals blocked;
  int error = 0;
  // Without `ignore_error` it would wait for an `exec`, on a pipe that other threads can leak.
  process::child child(
      process::ignore_error,
      process::extend::on_exec_setup([&job](auto& /*executor*/) { supervisor::Run(job); }),
      process::extend::on_fork_error(
          [&error](auto& /*executor*/, const std::error_code& code) { error = code.value(); }));
  child.detach();
  if (error != 0) return tl::make_unexpected(error);
  return child.id();
}

// It waits for one slice of time at most.
bool IsReadable(int fd) {
  pollfd readable{fd, POLLIN, 0};
  return ::poll(&readable, 1, Deadline::kSliceMilliseconds) > 0;
}

// Reads until the pipe ends, and says what cut that short.
std::optional<End> Drain(int fd, std::size_t max_size, const Deadline& deadline, std::string& out) {
  std::array<char, 8192> buffer{};
  while (!deadline.Passed()) {
    if (!IsReadable(fd)) continue;
    const ssize_t count =
        RetryIfInterrupted([&] { return ::read(fd, buffer.data(), buffer.size()); });
    if (count <= 0) return std::nullopt;
    out.append(buffer.data(), static_cast<std::size_t>(count));
    if (out.size() > max_size) return End::kTooMuchOutput;
  }
  return End::kTimedOut;
}

// The host's side of a supervisor. Unless that has reported, the destructor kills the command.
class Supervision {
 public:
  Supervision(pid_t supervisor, const Pipe& orders, const Pipe& report, Terminal& terminal)
      : supervisor_(supervisor), orders_(orders), report_(report), terminal_(terminal) {}
  Supervision(const Supervision&) = delete;
  Supervision& operator=(const Supervision&) = delete;
  ~Supervision() {
    if (!reported_) Kill();
    RetryIfInterrupted([this] { return ::waitpid(supervisor_, nullptr, 0); });
    // A host that is process 1 of a container inherits the killed members.
    while (!reported_ &&
           RetryIfInterrupted([this] { return ::waitpid(-supervisor_, nullptr, 0); }) > 0) {
    }
  }

  // The reading end stays open here too, so this cannot raise SIGPIPE.
  void Send(Order order) const {
    WriteAll(orders_.writer.Get(), std::string(1, static_cast<char>(order)));
  }
  void Reported() { reported_ = true; }

 private:
  void Kill() {
    Send(Order::kKill);
    const auto give_up = std::chrono::steady_clock::now() + std::chrono::seconds(2);
    while (!IsReadable(report_.reader.Get()) && std::chrono::steady_clock::now() < give_up) {
    }
    // The command can stop or kill its whole group, and the supervisor with it.
    ::kill(-supervisor_, SIGKILL);
    ::kill(supervisor_, SIGKILL);
    const BlockedSignals blocked;
    terminal_.TakeBackFrom(supervisor_);
  }

  pid_t supervisor_;
  const Pipe& orders_;
  const Pipe& report_;
  Terminal& terminal_;
  bool reported_ = false;
};

CommandResult NotStarted(int error) {
  return {End::kNotStarted, 0, std::generic_category().message(error)};
}

}  // namespace

const bool kShellIsCmd = false;

std::string EffectiveCommandLine(std::string_view text, const Environment& /*environment*/) {
  return std::string(text);
}

CommandResult RunCommand(const Command& command, const Deadline& deadline) {
  const std::vector<std::string> words{"/bin/sh", "-c", command.text};
  const auto variables = MergeVariables(command.environment->Variables(), command.loaded);
  const std::string directory = DirectoryForChild();
  const ShellAttributes attributes;
  Terminal terminal;
  const Descriptor null = AboveStandard(Descriptor(::open("/dev/null", O_RDWR | O_CLOEXEC)));
  Pipe output;
  Pipe report;
  const Pipe orders;
  if (!null.IsOpen() || !output.IsOpen() || !report.IsOpen() || !orders.IsOpen()) {
    return NotStarted(errno);
  }

  const auto started = StartSupervisor(
      {.arguments = NullTerminated(words).data(),
       .environment = NullTerminated(variables).data(),
       .directory = directory.c_str(),
       .attributes = attributes.Get(),
       .terminal = &terminal,
       .null = null.Get(),
       .output = output.writer.Get(),
       .orders = orders.reader.Get(),
       .report = report.writer.Get(),
       .discard_stderr = command.discard_stderr || ::fcntl(STDERR_FILENO, F_GETFD) < 0});
  if (!started) return NotStarted(started.error());
  Supervision supervision(*started, orders, report, terminal);
  output.writer = Descriptor();
  report.writer = Descriptor();

  std::string text;
  if (const auto end = Drain(output.reader.Get(), command.max_output, deadline, text))
    return {*end};
  supervision.Send(Order::kFinish);
  std::string reported;
  if (const auto end = Drain(report.reader.Get(), sizeof(Report), deadline, reported))
    return {*end};
  // Only SIGKILL keeps the supervisor from reporting.
  if (reported.size() < sizeof(Report)) return {End::kSignalled, SIGKILL};
  supervision.Reported();

  Report outcome;
  std::memcpy(&outcome, reported.data(), sizeof outcome);
  if (outcome.error != 0) return NotStarted(outcome.error);
  if (WIFSIGNALED(outcome.status)) return {End::kSignalled, WTERMSIG(outcome.status), text};
  return {End::kExited, WEXITSTATUS(outcome.status), text};
}

}  // namespace dotenv::host
