// Runs a program whose output goes through a filter.

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/wait.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <algorithm>
#include <optional>

#include "host/console.hpp"
#include "host/posix/pipe.hpp"
#include "host/posix/signals.hpp"
#include "host/posix/stand_in.hpp"

namespace dotenv::host {
namespace {

constexpr std::size_t kPieceSize = std::size_t{64} << 10;

struct Channel {
  std::vector<int> streams;  // the child's; the first is also the one of ours that it goes to
  Filter filter;
  Pipe pipe{};
};

// Streams that go to one place share a channel, which keeps their order. A closed one stays closed.
std::vector<Channel> ChannelsFor(const Filters& filters) {
  struct stat out {};
  struct stat err {};
  const bool has_out = ::fstat(STDOUT_FILENO, &out) == 0;
  const bool has_err = ::fstat(STDERR_FILENO, &err) == 0;
  std::vector<Channel> channels;
  if (has_out) channels.push_back({{STDOUT_FILENO}, filters.out});
  if (has_out && has_err && out.st_dev == err.st_dev && out.st_ino == err.st_ino) {
    channels.back().streams.push_back(STDERR_FILENO);
  } else if (has_err) {
    channels.push_back({{STDERR_FILENO}, filters.errors});
  }
  return channels;
}

class Relay {
 public:
  explicit Relay(std::vector<Channel> channels) : channels_(std::move(channels)) {
    for (Channel& channel : channels_) channel.pipe.writer = Descriptor();
  }

  bool IsOpen() const {
    return std::any_of(channels_.begin(), channels_.end(),
                       [](const Channel& each) { return each.pipe.reader.IsOpen(); });
  }

  // Passes on one piece from each channel that has one, unless `wake_fd` or the timeout is first.
  void Step(int wake_fd, int timeout) {
    pollfd waits[3] = {{wake_fd, POLLIN, 0}, {-1, POLLIN, 0}, {-1, POLLIN, 0}};
    for (std::size_t i = 0; i < channels_.size(); ++i)
      waits[i + 1].fd = channels_[i].pipe.reader.Get();
    if (::poll(waits, 3, timeout) <= 0) return;
    for (std::size_t i = 0; i < channels_.size(); ++i) {
      if (waits[i + 1].revents != 0) Pass(channels_[i]);
    }
  }

  // All that was written until now, though others may go on writing.
  void Drain() {
    for (Channel& channel : channels_) {
      int waiting = 0;
      ::ioctl(channel.pipe.reader.Get(), FIONREAD, &waiting);
      while (waiting > 0 && channel.pipe.reader.IsOpen())
        waiting -= static_cast<int>(Pass(channel));
    }
    Step(-1, 0);
  }

  std::optional<Failure> loss;

 private:
  std::size_t Pass(Channel& channel) {
    const ssize_t count = RetryIfInterrupted(
        [&] { return ::read(channel.pipe.reader.Get(), piece_.data(), piece_.size()); });
    const auto size = static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    filtered_.clear();
    channel.filter({piece_.data(), size}, filtered_);
    const bool is_written = WriteAll(channel.streams.front(), filtered_);
    if (!is_written && errno != EPIPE)
      loss = Failure{Fault::kDamaged, LastFailure().value().reason};
    // The child then learns that nobody reads, as it would have without us.
    if (!is_written || size == 0) channel.pipe.reader = Descriptor();
    return size;
  }

  std::vector<Channel> channels_;
  std::vector<char> piece_ = std::vector<char>(kPieceSize);
  std::string filtered_;
};

[[noreturn]] void BecomeProgram(const std::vector<std::string>& command,
                                const std::vector<std::string>& variables,
                                const std::vector<Channel>& channels, int failure_fd) {
  for (const Channel& channel : channels) {
    for (const int stream : channel.streams) ::dup2(channel.pipe.writer.Get(), stream);
  }
  const Failure failure = Execute(command, variables);
  WriteAll(failure_fd, static_cast<char>(failure.fault) + failure.reason);
  ::_exit(1);
}

// Nothing if the pipe closes because the program has started.
std::optional<Failure> ReadFailure(Pipe pipe) {
  pipe.writer = Descriptor();
  char report[256];
  const ssize_t size =
      RetryIfInterrupted([&] { return ::read(pipe.reader.Get(), report, sizeof report); });
  if (size <= 0) return std::nullopt;
  return Failure{static_cast<Fault>(report[0]), {report + 1, report + size}};
}

// It gives 0 in the child, whose signals are as ours were.
pid_t ForkAndStandIn(int wake_fd) {
  [[maybe_unused]] const pid_t parent = ::getpid();
  const BlockedSignals blocked;
  // If that is ignored, the child's status is lost.
  const auto on_child = std::signal(SIGCHLD, SIG_DFL);
  const pid_t child = ::fork();
  if (child > 0) StandInFor(child, wake_fd);
  if (child != 0) return child;
  std::signal(SIGCHLD, on_child);
#ifdef __linux__
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(1);
#endif
  return 0;
}

}  // namespace

Failure ExecuteFiltered(const std::vector<std::string>& command,
                        const std::vector<std::string>& variables, const Filters& filters) {
  std::vector<Channel> channels = ChannelsFor(filters);
  Pipe failure;
  const Pipe wake;
  const bool has_pipes = failure.IsOpen() && wake.IsOpen() &&
                         std::all_of(channels.begin(), channels.end(),
                                     [](const Channel& each) { return each.pipe.IsOpen(); });
  const pid_t child = has_pipes ? ForkAndStandIn(wake.writer.Get()) : -1;
  if (child < 0) return LastFailure().value();
  if (child == 0) BecomeProgram(command, variables, channels, failure.writer.Get());

  const sigset_t none = SignalSet({});
  ::pthread_sigmask(SIG_SETMASK, &none, nullptr);
  ::close(STDIN_FILENO);
  Relay relay(std::move(channels));
  if (auto failed = ReadFailure(std::move(failure))) return std::move(*failed);
  while (!StatusOfChild()) relay.Step(wake.reader.Get(), -1);
  relay.Drain();
  // What the program has left running neither holds up our caller nor loses its output.
  if (relay.IsOpen() && ::fork() <= 0) {
    const BlockedSignals until_they_end;
    while (relay.IsOpen()) relay.Step(-1, -1);
  } else if (relay.loss) {
    return std::move(*relay.loss);
  }
  EndWith(StatusOfChild().value_or(0));
}

}  // namespace dotenv::host
