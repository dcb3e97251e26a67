#include "host/posix/terminal.hpp"

#include <csignal>

#include "host/posix/pipe.hpp"

namespace dotenv::host {
namespace {

bool HasEnded(pid_t group) { return group > 0 && ::kill(-group, 0) != 0 && errno == ESRCH; }

// No shell wants these modes, so only a password prompt can have left them.
bool HidesLines(const termios& modes) { return (modes.c_lflag & (ICANON | ECHO)) == ICANON; }

}  // namespace

Terminal::Terminal()
    : fd_(AboveStandard(Descriptor(::open("/dev/tty", O_RDWR | O_NONBLOCK | O_CLOEXEC)))),
      host_group_(::getpgrp()) {
  if (IsForeground(host_group_)) host_modes_ = Modes();
}

bool Terminal::LendTo(pid_t group) {
  if (IsForeground(group)) return true;
  if (!IsForeground(host_group_)) return false;
  if (!host_modes_) host_modes_ = Modes();
  is_lent_ = ::tcsetpgrp(Fd(), group) == 0;
  if (is_lent_) SetModes(command_modes_);
  return is_lent_;
}

void Terminal::TakeBackFrom(pid_t group) {
  // The command may have passed the terminal on to a group of its own.
  if (IsForeground(group) || (is_lent_ && HasEnded(::tcgetpgrp(Fd())))) {
    command_modes_ = Modes();
    SetModes(host_modes_);
    ::tcsetpgrp(Fd(), host_group_);
    is_lent_ = false;
  } else if (const auto modes = Modes(); is_lent_ && modes && HidesLines(*modes)) {
    SetModes(host_modes_);
  }
}

void Terminal::DiscardInput() const {
  if (is_lent_) ::tcflush(Fd(), TCIFLUSH);
}

void Terminal::RestoreModes() const {
  const auto modes = Modes();
  if (IsForeground(host_group_) && modes && host_modes_ && modes->c_lflag != host_modes_->c_lflag) {
    ::tcflush(Fd(), TCIFLUSH);
    SetModes(host_modes_);
  }
}

bool Terminal::IsForeground(pid_t group) const {
  // A group from outside our PID namespace has the number 0.
  return fd_.IsOpen() && group > 0 && ::tcgetpgrp(Fd()) == group;
}

std::optional<termios> Terminal::Modes() const {
  termios modes{};
  return fd_.IsOpen() && ::tcgetattr(Fd(), &modes) == 0 ? std::optional(modes) : std::nullopt;
}

void Terminal::SetModes(const std::optional<termios>& modes) const {
  if (modes) ::tcsetattr(Fd(), TCSANOW, &*modes);
}

// A terminal signals only its foreground group, and the program that drives it is in another
// session.
bool SeemsFromTerminal(int signal, pid_t sender) {
  if (signal != SIGINT && signal != SIGQUIT && signal != SIGWINCH) return false;
  if (sender > 0 && ::getsid(sender) == ::getsid(0)) return false;
  const Descriptor terminal(::open("/dev/tty", O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
  return ::tcgetpgrp(terminal.Get()) == ::getpgrp();
}

}  // namespace dotenv::host
