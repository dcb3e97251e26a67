#pragma once

#include <spawn.h>

#include "host/posix/terminal.hpp"

// A command's shell is not the host's child but that of a supervisor, a fork of the host that leads
// a new process group. So the status arrives even if the host ignores SIGCHLD or reaps every child
// itself, and someone is left to end the command and mend the terminal if the host dies.
namespace dotenv::host::supervisor {

/// What the host sends, as one byte. If it dies instead, the command is killed.
enum class Order : char {
  kFinish,  ///< exit when the shell has, and leave any daemon that it started
  kKill,
};

/// What the supervisor sends last: a wait status, or the errno that kept the shell from starting.
struct Report {
  int status = 0;
  int error = 0;
};

/// The descriptors are above the standard three, and close on `exec`.
struct Job {
  char* const* arguments;
  char* const* environment;
  const char* directory;  ///< empty to stay
  const posix_spawnattr_t* attributes;
  Terminal* terminal;
  int null;
  int output;
  int orders;
  int report;
  bool discard_stderr;
  pid_t host = ::getpid();
  long descriptor_limit = ::sysconf(_SC_OPEN_MAX);
};

/// To be called just after `fork`, with all signals blocked. Another of the host's threads may have
/// held a lock, so it takes none and allocates nothing.
[[noreturn]] void Run(const Job& job);

}  // namespace dotenv::host::supervisor
