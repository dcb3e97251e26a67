// A service that exits, or forks, while its watcher decrypts. OpenSSL starts and stops once in a
// process, so this cannot be a case of the usual test program.

#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <dotenv/dotenv.hpp>
#include <dotenv/encryption.hpp>
#include <dotenv/live_config.hpp>
#include <dotenv/source.hpp>
#include <iostream>
#include <thread>

#include "support/dotenvx_sample.hpp"

namespace {

using namespace dotenv;
using namespace std::chrono_literals;

std::atomic<int> loads = 0;

class EverChanging final : public Source {
 public:
  std::string Name() const override { return "ever changing"; }
  tl::expected<std::vector<SourceValue>, Error> Read() const override { return {}; }
  std::string Version() const override { return std::to_string(loads); }
};

LoadResult Decrypt(DotEnv& env, int copies) {
  std::string file;
  for (int i = 0; i < copies; ++i) {
    file.append("A").append(std::to_string(i)).append("=");
    file.append(test::kDotenvxSampleValue).append("\n");
  }
  const std::map<std::string, std::string> variables{
      {"DOTENV_PRIVATE_KEY", std::string(test::kDotenvxSampleKey)}};
  LoadResult result = env.LoadString(file, {.environment = variables,
                                            .decryptor = StandardDecryptor(),
                                            .sources = {{std::make_shared<EverChanging>()}}});
  ++loads;
  return result;
}

LiveOptions Restless() {
  LiveOptions options;
  options.poll_interval = options.settle_time = 1ms;
  options.on_error = [](const LoadError& failure) {
    std::cerr << failure << "\n";
    _exit(1);
  };
  return options;
}

// Both are made before OpenSSL starts, and so are destroyed after it has stopped.
LiveConfig live([](DotEnv& env) { return Decrypt(env, 30); }, Restless());
const struct SlowToDestroy {
  ~SlowToDestroy() { std::this_thread::sleep_for(50ms); }
} kSlowToDestroy;

bool ChildDecrypts() {
  const pid_t child = fork();
  if (child == 0) {
    alarm(30);
    DotEnv env;
    _exit(Decrypt(env, 1) ? 0 : 1);
  }
  int status = 0;
  return waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

// The argument is the number of children. The first ones come while OpenSSL is starting, which is
// when it holds its locks longest.
int main(int argc, char** argv) {
  const long children = argc > 1 ? std::strtol(argv[1], nullptr, 10) : 0;
  live.Watch();
  std::atomic<bool> ok = true;
  std::vector<std::thread> parents;
  for (long i = 0; i < children; ++i) {
    parents.emplace_back([&ok] {
      if (!ChildDecrypts()) ok = false;
    });
    std::this_thread::sleep_for(200us);
  }
  for (std::thread& parent : parents) parent.join();
  while (loads < 2) std::this_thread::sleep_for(1ms);
  std::this_thread::sleep_for(5ms);
  return ok && live.Current().Find("A0") == "db" ? 0 : 1;
}
