#include "support/program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <cstdlib>

#include "host/posix/descriptor.hpp"
#include "text/chars.hpp"

namespace dotenv::test {

int RunProgram(const std::vector<std::string>& command, const Variables& variables,
               const std::string& streams) {
  Variables all = variables;
  all.emplace("PATH", std::getenv("PATH"));
  // The leak check at each exit would take longer than all else.
  all.emplace("ASAN_OPTIONS", "detect_leaks=0");
  std::vector<std::string> environment;
  for (const auto& [name, value] : all) environment.push_back(text::Concat({name, "=", value}));

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  const std::string names[] = {streams + "in", streams + "out", streams + "err"};
  for (int fd = 0; fd < 3; ++fd) {
    posix_spawn_file_actions_addopen(&actions, fd, names[fd].c_str(),
                                     fd == 0 ? O_RDONLY : O_WRONLY | O_CREAT | O_TRUNC, 0644);
  }
  pid_t pid = 0;
  const int error =
      posix_spawnp(&pid, command[0].c_str(), &actions, nullptr,
                   host::NullTerminated(command).data(), host::NullTerminated(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  BOOST_REQUIRE_MESSAGE(error == 0, "cannot start " << command[0]);
  int status = 0;
  waitpid(pid, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace dotenv::test
