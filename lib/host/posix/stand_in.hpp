#pragma once

#include <sys/types.h>

#include <optional>

// Makes this process stand in for a child of its own: for the signals that it gets, and for the way
// that it ends. It sets handlers, so it is for the tool alone.
namespace dotenv::host {

/// All signals must be blocked. A byte is written to `wake_fd` when the child has ended; from then
/// on, a signal does what it would have done.
void StandInFor(pid_t child, int wake_fd);

/// As `waitpid` gives it.
std::optional<int> StatusOfChild();

[[noreturn]] void EndWith(int status);

}  // namespace dotenv::host
