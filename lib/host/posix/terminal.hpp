#pragma once

#include <termios.h>

#include <optional>

#include "host/posix/descriptor.hpp"

namespace dotenv::host {

/// The controlling terminal, if there is one, which the host's process group can lend to a
/// command's. The methods are async-signal-safe, and need SIGTTOU to be blocked.
class Terminal {
 public:
  /// To be called in the host. It notes the modes to go back to.
  Terminal();

  int Fd() const { return fd_.Get(); }
  pid_t HostGroup() const { return host_group_; }
  bool IsLent() const { return is_lent_; }

  /// Fails unless the host is in the foreground.
  bool LendTo(pid_t group);
  /// Puts the host and its modes back, unless a shell has taken over since. A later loan resumes
  /// with the modes that the command had.
  void TakeBackFrom(pid_t group);
  /// Drops what was typed for the command, so that half a password cannot reach the next reader.
  void DiscardInput() const;
  /// For a prompt that needs no loan because it runs in another session, as gpg's does.
  void RestoreModes() const;

 private:
  bool IsForeground(pid_t group) const;
  std::optional<termios> Modes() const;
  void SetModes(const std::optional<termios>& modes) const;

  Descriptor fd_;
  pid_t host_group_;
  bool is_lent_ = false;
  std::optional<termios> host_modes_;
  std::optional<termios> command_modes_;
};

/// Whether a signal probably came from the terminal, for a system that does not say. `sender` is 0
/// if unknown. Async-signal-safe.
bool SeemsFromTerminal(int signal, pid_t sender);

}  // namespace dotenv::host
