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
