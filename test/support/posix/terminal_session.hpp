#pragma once

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>

#include <array>
#include <boost/test/unit_test.hpp>
#include <csignal>
#include <cstdlib>

#include "host/posix/descriptor.hpp"
#include "support/live.hpp"

namespace dotenv::test {

/// A shell script that runs at a terminal of its own, with the tool as `$0`.
class TerminalSession {
 public:
  explicit TerminalSession(const std::string& script) : master_(posix_openpt(O_RDWR | O_NOCTTY)) {
    BOOST_REQUIRE(master_.IsOpen() && grantpt(master_.Get()) == 0 && unlockpt(master_.Get()) == 0);
    fcntl(master_.Get(), F_SETFD, FD_CLOEXEC);
    fcntl(master_.Get(), F_SETFL, O_NONBLOCK);
    slave_ = host::Descriptor(open(ptsname(master_.Get()), O_RDWR | O_NOCTTY | O_CLOEXEC));
    first_modes_ = Modes();
    shell_ = fork();
    BOOST_REQUIRE(shell_ >= 0);
    if (shell_ > 0) return;
    setsid();
    ioctl(slave_.Get(), TIOCSCTTY, 0);
    for (int fd = 0; fd < 3; ++fd) dup2(slave_.Get(), fd);
    for (const int each : {SIGINT, SIGQUIT, SIGHUP, SIGTSTP}) std::signal(each, SIG_DFL);
    execl("/bin/sh", "sh", "-c", script.c_str(), DOTENV_TOOL, nullptr);
    _exit(127);
  }
  TerminalSession(const TerminalSession&) = delete;
  TerminalSession& operator=(const TerminalSession&) = delete;
  ~TerminalSession() {
    kill(-shell_, SIGKILL);
    waitpid(shell_, nullptr, 0);
  }

  void Type(std::string_view keys) const { BOOST_REQUIRE(host::WriteAll(master_.Get(), keys)); }

  /// Waits for the text to appear after the last one that did.
  boost::test_tools::predicate_result Shows(std::string_view text) {
    boost::test_tools::predicate_result result = Eventually([&] {
      std::array<char, 256> buffer{};
      const ssize_t count = read(master_.Get(), buffer.data(), buffer.size());
      if (count > 0) screen.append(buffer.data(), static_cast<std::size_t>(count));
      return screen.find(text, seen_) != std::string::npos;
    });
    if (result) seen_ = screen.find(text, seen_) + text.size();
    result.message() << "the screen is: " << screen;
    return result;
  }

  bool Echoes() const { return (Modes() & ECHO) != 0; }
  bool IsAsAtFirst() const { return Modes() == first_modes_ && tcgetpgrp(master_.Get()) == shell_; }

  std::string screen;

 private:
  tcflag_t Modes() const {
    termios modes{};
    tcgetattr(slave_.Get(), &modes);
    return modes.c_lflag;
  }

  host::Descriptor master_;
  host::Descriptor slave_;
  tcflag_t first_modes_ = 0;
  pid_t shell_ = 0;
  std::size_t seen_ = 0;
};

}  // namespace dotenv::test
