#include "host/command.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <array>
#include <boost/asio/io_context.hpp>
#include <boost/process/v2/process.hpp>
#include <csignal>
#include <cstring>
#include <optional>

#include "host/posix/descriptor.hpp"

// The child that Boost.Process forks does not become the shell. It leads a new process group, forks
// the shell, and reports how that ended through a pipe. So the status arrives even when the host
// ignores SIGCHLD or reaps every child itself.
namespace dotenv::host {
namespace {

namespace process = boost::process::v2;
using End = CommandResult::End;

// Above the standard three, which a daemon may have closed and the child must set up.
Descriptor AboveStandard(Descriptor fd) {
  if (!fd.IsOpen() || fd.Get() > STDERR_FILENO) return fd;
  return Descriptor(::fcntl(fd.Get(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
}

struct Pipe {
  Pipe() {
    int ends[2] = {-1, -1};
#ifdef __APPLE__
    if (::pipe(ends) != 0) return;
    for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
#else
    if (::pipe2(ends, O_CLOEXEC) != 0) return;
#endif
    reader = AboveStandard(Descriptor(ends[0]));
    writer = AboveStandard(Descriptor(ends[1]));
  }

  bool IsOpen() const { return reader.IsOpen() && writer.IsOpen(); }

  Descriptor reader;
  Descriptor writer;
};

// What the group's leader sends: a wait status, or the errno that kept the shell from starting.
struct Report {
  int status = 0;
  int error = 0;
};

// A Boost.Process initializer. After the fork it makes async-signal-safe calls only.
struct GroupLeader {
  static constexpr int kReportFd = STDERR_FILENO + 1;

  template <typename Path>
  boost::system::error_code on_exec_setup(process::posix::default_launcher& /*launcher*/,
                                          const Path& shell, const char* const*& argv) const {
    sigset_t signals;
    sigfillset(&signals);
    ::sigprocmask(SIG_SETMASK, &signals, nullptr);
    std::signal(SIGCHLD, SIG_DFL);
    ::setpgid(0, 0);
    ::dup2(null, STDIN_FILENO);
    ::dup2(output, STDOUT_FILENO);
    if (discard_stderr) ::dup2(null, STDERR_FILENO);
    ::dup2(report, kReportFd);
    ::fcntl(kReportFd, F_SETFD, FD_CLOEXEC);
    CloseFrom(kReportFd + 1);

    Report outcome;
    const pid_t pid = ::fork();
    if (pid == 0) {
      std::signal(SIGPIPE, SIG_DFL);
      sigemptyset(&signals);
      ::sigprocmask(SIG_SETMASK, &signals, nullptr);
      ::execve(shell.c_str(), const_cast<char* const*>(argv), environment);
    }
    if (pid <= 0 || ::waitpid(pid, &outcome.status, 0) < 0) outcome.error = errno;
    ::_exit(::write(kReportFd, &outcome, sizeof outcome) < 0 ? 1 : 0);
  }

  void CloseFrom(int first) const {
#ifdef SYS_close_range
    if (::syscall(SYS_close_range, first, ~0U, 0) == 0) return;
#endif
    for (int fd = first; fd < descriptor_limit; ++fd) ::close(fd);
  }

  char* const* environment;
  int null;
  int output;
  int report;
  bool discard_stderr;
  long descriptor_limit = ::sysconf(_SC_OPEN_MAX);
};

tl::expected<pid_t, std::string> Launch(const std::string& text, GroupLeader leader) {
  process::posix::default_launcher launcher;
  std::string problem;
  try {
    boost::asio::io_context context;
    boost::system::error_code error;
    const std::vector<std::string> arguments{"-c", text};
    launcher(context.get_executor(), error, "/bin/sh", arguments, leader).detach();
    problem = error.message();
  } catch (const boost::system::system_error& error) {
    // It also throws after the fork if it cannot get a pidfd, which we have no need of.
    problem = error.code().message();
  }
  if (launcher.pid <= 0) return tl::make_unexpected(problem);
  return launcher.pid;
}

// Reaps the leader, and unless told otherwise kills its group first.
class Group {
 public:
  explicit Group(pid_t leader) : leader_(leader) {}
  Group(const Group&) = delete;
  Group& operator=(const Group&) = delete;
  ~Group() {
    if (!finished_) ::kill(-leader_, SIGKILL);
    RetryIfInterrupted([this] { return ::waitpid(leader_, nullptr, 0); });
    // A host that is process 1 of a container inherits the killed members.
    while (!finished_ &&
           RetryIfInterrupted([this] { return ::waitpid(-leader_, nullptr, 0); }) > 0) {
    }
  }

  void Finished() { finished_ = true; }

 private:
  pid_t leader_;
  bool finished_ = false;
};

// Reads until the pipe ends, and says what cut that short.
std::optional<End> Drain(int fd, std::size_t max_size, const Deadline& deadline, std::string& out) {
  std::array<char, 8192> buffer{};
  while (!deadline.Passed()) {
    pollfd readable{fd, POLLIN, 0};
    if (::poll(&readable, 1, Deadline::kSliceMilliseconds) <= 0) continue;
    const ssize_t count =
        RetryIfInterrupted([&] { return ::read(fd, buffer.data(), buffer.size()); });
    if (count <= 0) return std::nullopt;
    out.append(buffer.data(), static_cast<std::size_t>(count));
    if (out.size() > max_size) return End::kTooMuchOutput;
  }
  return End::kTimedOut;
}

CommandResult NotStarted(int error) {
  return {End::kNotStarted, 0, std::generic_category().message(error)};
}

}  // namespace

const bool kShellIsCmd = false;

std::string EffectiveCommandLine(std::string_view text, const Environment& /*environment*/) {
  return std::string(text);
}

CommandResult RunCommand(const Command& command, const Deadline& deadline) {
  const auto variables = MergeVariables(command.environment->Variables(), command.loaded);
  const std::vector<char*> environment = NullTerminated(variables);
  const Descriptor null = AboveStandard(Descriptor(::open("/dev/null", O_RDWR | O_CLOEXEC)));
  Pipe output;
  Pipe report;
  if (!null.IsOpen() || !output.IsOpen() || !report.IsOpen()) return NotStarted(errno);

  const bool discard_stderr = command.discard_stderr || ::fcntl(STDERR_FILENO, F_GETFD) < 0;
  const auto leader = Launch(command.text, {.environment = environment.data(),
                                            .null = null.Get(),
                                            .output = output.writer.Get(),
                                            .report = report.writer.Get(),
                                            .discard_stderr = discard_stderr});
  if (!leader) return {End::kNotStarted, 0, leader.error()};
  Group group(*leader);
  output.writer = Descriptor();
  report.writer = Descriptor();

  std::string text;
  std::string reported;
  auto cut_short = Drain(output.reader.Get(), command.max_output, deadline, text);
  if (!cut_short) cut_short = Drain(report.reader.Get(), 2 * sizeof(Report), deadline, reported);
  if (cut_short) return {*cut_short};
  group.Finished();

  // Only SIGKILL keeps the leader from reporting.
  if (reported.size() < sizeof(Report)) return {End::kSignalled, SIGKILL};
  Report outcome;
  std::memcpy(&outcome, reported.data(), sizeof outcome);
  if (outcome.error != 0) return NotStarted(outcome.error);
  if (WIFSIGNALED(outcome.status)) return {End::kSignalled, WTERMSIG(outcome.status), text};
  return {End::kExited, WEXITSTATUS(outcome.status), text};
}

}  // namespace dotenv::host
