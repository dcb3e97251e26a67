#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "host/file.hpp"

// What a command-line tool needs of its process. The library itself uses none of this.
namespace dotenv::host {

enum class Stream { kOut, kError };

/// The arguments after the program's name, as UTF-8.
std::vector<std::string> Arguments(int argc, char** argv);

/// Writes the bytes as they are.
Result<void> Write(Stream stream, std::string_view bytes);

/// Whether the stream is a terminal that understands colour escapes.
bool SupportsColor(Stream stream);

/// Whether the stream goes to a regular file.
bool GoesToFile(Stream stream);

bool IsInputTerminal();
/// Shows the prompt on standard error, and reads one line from the terminal without echo. The line
/// comes without its end. It fails rather than give a part of what was typed or pasted.
Result<std::string> ReadHiddenLine(std::string_view prompt);

/// Becomes the program, or where that is impossible runs it and exits as it does. The program is
/// sought in the `PATH` of `variables`, else in ours. It returns only if the program cannot start.
Failure Execute(const std::vector<std::string>& command, const std::vector<std::string>& variables);

/// Is given each piece of a stream, and then an empty one, and appends to `out` what to pass on.
using Filter = std::function<void(std::string_view bytes, std::string& out)>;

struct Filters {
  Filter out{};  ///< also for the errors, if they go to the same place
  Filter errors{};
};

/// Runs the program with its output and its errors going through the filters, passes signals on to
/// it, and ends as it does. It also returns, with `Fault::kDamaged`, if output was lost.
Failure ExecuteFiltered(const std::vector<std::string>& command,
                        const std::vector<std::string>& variables, const Filters& filters);

}  // namespace dotenv::host
