#include "host/console.hpp"

#include <sys/stat.h>
#include <termios.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <utility>

#include "host/posix/descriptor.hpp"
#include "text/chars.hpp"

#ifdef __APPLE__
extern char** environ;
#endif

namespace dotenv::host {
namespace {

int ToDescriptor(Stream stream) { return stream == Stream::kOut ? STDOUT_FILENO : STDERR_FILENO; }

// These two return an errno.
int ExecuteFile(const std::string& name, char* const* arguments) {
  ::execvp(name.c_str(), arguments);
  return errno;
}

// Searches as `execvp` does: what cannot be run is passed over, but reported if nothing else can.
int ExecuteFromPath(std::string_view path, std::string_view name, char* const* arguments) {
  int error = ENOENT;
  bool was_denied = false;
  const auto goes_on = [&error] {
    return error == ENOENT || error == EACCES || error == ENOTDIR || error == ESTALE ||
           error == ENODEV || error == ETIMEDOUT;
  };
  text::ForEachPiece(path, ':', [&](std::string_view directory) {
    if (!goes_on()) return;
    error = ExecuteFile(text::Concat({directory.empty() ? "." : directory, "/", name}), arguments);
    was_denied = was_denied || error == EACCES;
  });
  return was_denied && goes_on() ? EACCES : error;
}

// Turns the terminal's echo off until it is destroyed, or a signal ends the process. Unread input
// is then dropped, so that the shell does not run the rest of a pasted secret.
class HiddenInput {
 public:
  HiddenInput() {
    ::tcgetattr(STDIN_FILENO, &modes_before);
    for (std::size_t i = 0; i < kSignals.size(); ++i) {
      // After a stop, the shell would give the terminal back with its echo on.
      handlers_[i] = std::signal(kSignals[i], kSignals[i] == SIGTSTP ? SIG_IGN : RestoreAndEnd);
      if (handlers_[i] == SIG_IGN) std::signal(kSignals[i], SIG_IGN);
    }
    modes_ = modes_before;
    modes_.c_lflag = (modes_.c_lflag | ICANON | NOFLSH) & ~static_cast<tcflag_t>(ECHO | ECHONL);
    ::tcsetattr(STDIN_FILENO, TCSANOW, &modes_);
  }
  HiddenInput(const HiddenInput&) = delete;
  HiddenInput& operator=(const HiddenInput&) = delete;
  ~HiddenInput() {
    ::tcsetattr(STDIN_FILENO, TCSAFLUSH, &modes_before);
    for (std::size_t i = 0; i < kSignals.size(); ++i) std::signal(kSignals[i], handlers_[i]);
  }

  // Whether anything arrives within a tenth of a second, as the rest of a paste does.
  bool HasMore() {
    modes_.c_lflag &= ~static_cast<tcflag_t>(ICANON);
    modes_.c_cc[VMIN] = 0;
    modes_.c_cc[VTIME] = 1;
    ::tcsetattr(STDIN_FILENO, TCSANOW, &modes_);
    bool has_more = false;
    for (char c = 0; ::read(STDIN_FILENO, &c, 1) == 1;) has_more = has_more || !text::IsSpace(c);
    return has_more;
  }

 private:
  static void RestoreAndEnd(int signal) {
    ::tcsetattr(STDIN_FILENO, TCSAFLUSH, &modes_before);
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }

  static constexpr std::array kSignals{SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGTSTP};
  static inline termios modes_before{};
  termios modes_{};
  std::array<void (*)(int), kSignals.size()> handlers_{};
};

}  // namespace

std::vector<std::string> Arguments(int argc, char** argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

Result<void> Write(Stream stream, std::string_view bytes) {
  if (!WriteAll(ToDescriptor(stream), bytes)) return LastFailure();
  return {};
}

bool SupportsColor(Stream stream) { return ::isatty(ToDescriptor(stream)) != 0; }

bool GoesToFile(Stream stream) {
  struct stat status {};
  return ::fstat(ToDescriptor(stream), &status) == 0 && S_ISREG(status.st_mode);
}

bool IsInputTerminal() { return ::isatty(STDIN_FILENO) != 0; }

Result<std::string> ReadHiddenLine(std::string_view prompt) {
  HiddenInput hidden;
  WriteAll(STDERR_FILENO, prompt);
  // Linux drops what is typed past this size, and says nothing.
  std::string line(4096, '\0');
  const ssize_t size =
      RetryIfInterrupted([&] { return ::read(STDIN_FILENO, line.data(), line.size()); });
  if (size < 0) return LastFailure();
  WriteAll(STDERR_FILENO, "\n");
  if (hidden.HasMore() || static_cast<std::size_t>(size) == line.size())
    return tl::make_unexpected(Failure{Fault::kTooLarge, "it takes only one short line"});
  line.resize(static_cast<std::size_t>(size));
  return std::string(text::WithoutFinalNewline(line));
}

Failure Execute(const std::vector<std::string>& command,
                const std::vector<std::string>& variables) {
  const std::string& name = command.front();
  const std::vector<char*> arguments = NullTerminated(command);
  std::vector<char*> environment = NullTerminated(variables);
  const bool has_path =
      std::any_of(variables.begin(), variables.end(),
                  [](const std::string& each) { return each.starts_with("PATH="); });
  const char* our_path = std::getenv("PATH");
  const bool searches_ours =
      !has_path && our_path != nullptr && !name.empty() && name.find('/') == text::kNpos;

  char** const ours = std::exchange(environ, environment.data());
  const int error = searches_ours ? ExecuteFromPath(our_path, name, arguments.data())
                                  : ExecuteFile(name, arguments.data());
  environ = ours;
  return {error == ENOENT ? Fault::kMissing : Fault::kOther,
          std::generic_category().message(error)};
}

}  // namespace dotenv::host
