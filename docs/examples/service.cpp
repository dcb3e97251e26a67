// A service that binds a struct, logs its trace and follows changes. Run it in docs/examples/shop,
// edit .env.local, and watch. With --once it serves a single request.

#include <cstdlib>
#include <dotenv/bind.hpp>
#include <dotenv/live_config.hpp>
#include <dotenv/report.hpp>
#include <iostream>
#include <thread>

using namespace std::chrono_literals;

enum class LogLevel { kDebug, kInfo, kWarning };

template <>
struct dotenv::EnumNames<LogLevel> {
  static constexpr std::pair<std::string_view, LogLevel> kNames[] = {
      {"debug", LogLevel::kDebug}, {"info", LogLevel::kInfo}, {"warning", LogLevel::kWarning}};
};

struct Config {
  std::uint16_t port = 0;
  std::string database_url;
  std::chrono::milliseconds timeout = 5s;
  dotenv::ByteSize upload_limit{1 << 20};
  LogLevel log_level = LogLevel::kInfo;
};

dotenv::LoadResult Bind(const dotenv::Settings& settings, Config& config) {
  return dotenv::Binder(settings)
      .Required("PORT", config.port)
      .Required("DATABASE_URL", config.database_url)
      .Optional("REQUEST_TIMEOUT", config.timeout)
      .Optional("UPLOAD_LIMIT", config.upload_limit)
      .Optional("LOG_LEVEL", config.log_level)
      .Finish();
}

dotenv::LoadResult Load(dotenv::DotEnv& env) {
  dotenv::LoadOptions options{.do_not_override_existing = true, .strict_undefined = true};
  if (const char* secrets = std::getenv("CREDENTIALS_DIRECTORY")) {
    options.key_directories = {{.path = secrets, .secret = true}};
  }
  return env.LoadLayered(".", options);
}

int main(int argc, char** argv) {
  dotenv::LiveOptions options;
  options.validate = [](const dotenv::Snapshot& candidate) {
    Config unused;
    return Bind(candidate, unused);
  };
  options.on_change = [](const dotenv::Snapshot& /*current*/, const dotenv::Changes& changes) {
    for (const std::string& key : changes.changed) std::cerr << key << " changed\n";
  };
  options.on_error = [](const dotenv::LoadError& error) { std::cerr << error << '\n'; };

  dotenv::LiveConfig live(Load, options);
  if (!live.Reload()) return 1;
  std::cerr << dotenv::RenderTrace(live.Current());
  live.Watch();

  const bool once = argc > 1 && std::string_view(argv[1]) == "--once";
  while (true) {
    // One snapshot for each request, so that all its values belong together.
    Config config;
    if (Bind(live.Current(), config)) std::cout << "serving on port " << config.port << std::endl;
    if (once) return 0;
    std::this_thread::sleep_for(1s);
  }
}
