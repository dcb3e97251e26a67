// An HTTP service on cpp-httplib that follows its configuration. SIGHUP reloads it at once.
//
//   service [FLAG...] [DIRECTORY]   serves GET /greeting to callers that have the token

#include <httplib.h>

#include <csignal>
#include <dotenv/cli11.hpp>
#include <future>
#include <iostream>

using namespace std::chrono_literals;

enum class Style { kText, kHeader };

template <>
struct dotenv::EnumNames<Style> {
  static constexpr std::pair<std::string_view, Style> kNames[] = {{"text", Style::kText},
                                                                  {"header", Style::kHeader}};
};

struct Http {
  std::string host = "127.0.0.1";
  std::uint16_t port = 8080;
  std::chrono::milliseconds timeout = 5s;
};

struct Config {
  Http http;
  std::string greeting = "hello";
  Style style = Style::kText;
  dotenv::Secret<std::string> token;
  std::map<std::string, bool> features;
  bool watch = true;
};

void Describe(dotenv::Binder& fields, Http& http) {
  fields.Optional("HOST", http.host, {.fixed = true})
      .Optional("PORT", http.port, {.help = "0 takes any free port", .fixed = true})
      .Optional("TIMEOUT", http.timeout, {.min = 100ms, .max = 1min, .fixed = true});
}

void Describe(dotenv::Binder& fields, Config& config) {
  fields.Group("LISTEN_", config.http)
      .Optional("GREETING", config.greeting, {.allow_empty = true})
      .Optional("STYLE", config.style, {.help = "Where the answer has the greeting"})
      .Required("API_TOKEN", config.token)
      .Map("FEATURE_", config.features)
      .Optional("WATCH", config.watch, {.help = "If false, only SIGHUP reloads", .fixed = true})
      .Check(config.greeting.find_first_of("\r\n") == std::string::npos, "GREETING",
             "expected a single line");
}

namespace {

// In one write, because several threads log.
template <typename... Parts>
void Log(const Parts&... parts) {
  std::ostringstream line;
  (line << ... << parts) << '\n';
  std::cerr << line.str();
}

// It takes as long wherever the two differ.
bool Matches(std::string_view given, std::string_view secret) {
  std::size_t difference = given.size() ^ secret.size();
  for (std::size_t i = 0; i < given.size(); ++i) {
    difference |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
  }
  return difference == 0;
}

void Greet(const Config& config, const httplib::Request& request, httplib::Response& response) {
  if (!Matches(request.get_header_value("Authorization"), "Bearer " + config.token.Reveal())) {
    response.status = 401;
    return;
  }
  const auto excited = config.features.find("EXCITED");
  const bool is_excited = excited != config.features.end() && excited->second;
  const std::string greeting = config.greeting + (is_excited ? "!" : "");
  if (config.style == Style::kHeader) {
    response.set_header("Greeting", greeting);
  } else {
    response.set_content(greeting + "\n", "text/plain");
  }
}

int Serve(dotenv::Live<Config>& live) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGHUP, SIGINT, SIGTERM}) sigaddset(&signals, number);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);

  httplib::Server server;
  server.Get("/greeting", [&](const httplib::Request& request, httplib::Response& response) {
    const std::shared_ptr<const Config> config = live.Current();  // once for each request
    Greet(*config, request, response);
  });

  const Http http = live.Current()->http;
  server.set_read_timeout(http.timeout);
  const int port = http.port == 0                              ? server.bind_to_any_port(http.host)
                   : server.bind_to_port(http.host, http.port) ? http.port
                                                               : -1;
  if (port < 0) {
    Log("cannot listen at LISTEN_HOST and LISTEN_PORT");
    return 1;
  }
  auto serving = std::async(std::launch::async, [&] { return server.listen_after_bind(); });
  while (!server.is_running()) {
    if (serving.wait_for(1ms) == std::future_status::ready) return 1;
  }
  Log("serving on port ", port);

  for (int number = 0; sigwait(&signals, &number) == 0 && number == SIGHUP;) {
    Log(live.Reload() ? "reloaded on SIGHUP" : "kept the configuration on SIGHUP");
  }
  server.stop();
  return serving.get() ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) try {
  CLI::App app("Greets the callers that have the token.");
  std::string directory = ".";
  app.add_option("DIRECTORY", directory, "Where the .env files are");
  const dotenv::Flags<Config> flags(app);
  flags.ParseOrExit(argc, argv);

  dotenv::LoadOptions options = flags.Options();
  options.on_warning = [](const dotenv::Error& notice) { Log(notice); };
  if (const char* secrets = std::getenv("CREDENTIALS_DIRECTORY")) {
    options.key_directories = {{.path = secrets, .secret = true}};
  }

  dotenv::LiveOptions live_options{.limits = {.parent_depth = 0}};
  live_options.on_error = [](const dotenv::LoadError& error) { Log(error); };
  live_options.on_recovery = [](const dotenv::Snapshot&) { Log("the configuration loads again"); };
  live_options.on_change = [](const dotenv::Snapshot&, const dotenv::Changes& changes) {
    for (const std::string& key : changes.changed) Log(key, " changed");
    for (const std::string& key : changes.needs_restart) Log(key, " needs a restart to change");
  };

  dotenv::Live<Config> live(directory, options, live_options);
  if (!live.Reload()) return 78;
  std::cerr << dotenv::RenderSettings<Config>(live.CurrentSnapshot());
  if (live.Current()->watch) live.Watch();
  return Serve(live);
} catch (const std::exception& error) {
  Log(error.what());
  return 70;
}
