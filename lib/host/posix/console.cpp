#include "host/console.hpp"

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

}  // namespace

std::vector<std::string> Arguments(int argc, char** argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

Result<void> Write(Stream stream, std::string_view bytes) {
  if (!WriteAll(ToDescriptor(stream), bytes)) return LastFailure();
  return {};
}

bool SupportsColor(Stream stream) { return ::isatty(ToDescriptor(stream)) != 0; }

Failure Execute(const std::vector<std::string>& command,
                const std::vector<std::string>& variables) {
  const std::vector<char*> arguments = NullTerminated(command);
  std::vector<char*> environment = NullTerminated(variables);
  const bool has_path =
      std::any_of(variables.begin(), variables.end(),
                  [](const std::string& each) { return each.starts_with("PATH="); });
  const char* our_path = std::getenv("PATH");
  std::string program = command.front();
  if (!has_path && our_path != nullptr && program.find('/') == text::kNpos) {
    text::ForEachPiece(our_path, ':', [&](std::string_view directory) {
      const auto candidate =
          text::Concat({directory.empty() ? "." : directory, "/", command.front()});
      if (program == command.front() && ::access(candidate.c_str(), X_OK) == 0) program = candidate;
    });
  }

  char** const ours = std::exchange(environ, environment.data());
  ::execvp(program.c_str(), arguments.data());
  environ = ours;
  return LastFailure().value();
}

}  // namespace dotenv::host
