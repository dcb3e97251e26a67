#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "host/deadline.hpp"
#include "host/environment.hpp"

namespace dotenv::host {

struct Command {
  std::string text;
  const Environment* environment = nullptr;
  std::vector<Environment::Variable> loaded;  ///< values that the text names; added to the above
  std::size_t max_output = 0;
  bool discard_stderr = false;  ///< where it is not captured
};

struct CommandResult {
  enum class End { kExited, kSignalled, kTimedOut, kTooMuchOutput, kNotStarted };

  End end = End::kNotStarted;
  int code = 0;        ///< the exit status or signal
  std::string text{};  ///< the output, or why it did not start
};

/// Runs the text in the platform's shell, with empty input. At the deadline or the output cap, all
/// that it started is killed. It leaves no child, descriptor or signal handler behind.
CommandResult RunCommand(const Command& command, const Deadline& deadline);

/// What the trace shows for the text.
std::string EffectiveCommandLine(std::string_view text, const Environment& environment);

/// Whether the shell is `cmd`, where `%NAME%` is a reference and a backslash escapes nothing.
extern const bool kShellIsCmd;

}  // namespace dotenv::host
