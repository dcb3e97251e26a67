// One service of a fleet that follows etcd. It answers GET /database with DB_HOST:DB_PORT.
//
//   fleet_service URL PREFIX   such as http://127.0.0.1:2379 /shop/

#include <httplib.h>

#include <csignal>
#include <dotenv/typed.hpp>
#include <iostream>
#include <random>
#include <sstream>

#include "etcd_source.hpp"

using namespace std::chrono_literals;

struct Config {
  std::uint16_t listen_port = 8080;
  std::string db_host;
  std::uint16_t db_port = 5432;
};

void Describe(dotenv::Binder& fields, Config& config) {
  fields.Optional("LISTEN_PORT", config.listen_port)
      .Required("DB_HOST", config.db_host)
      .Optional("DB_PORT", config.db_port, {.min = 1});
}

namespace {

// In one write, because several threads log.
template <typename Text>
void Log(const Text& text) {
  std::ostringstream line;
  line << text << '\n';
  std::cerr << line.str();
}

int Serve(const dotenv::Live<Config>& live, const sigset_t& stop_signals) {
  httplib::Server server;
  server.Get("/database", [&](const httplib::Request&, httplib::Response& response) {
    const auto config = live.Current();  // once, so that the two values belong together
    response.set_content(config->db_host + ":" + std::to_string(config->db_port), "text/plain");
  });
  const int wanted = live.Current()->listen_port;
  const int port = wanted == 0                                ? server.bind_to_any_port("127.0.0.1")
                   : server.bind_to_port("127.0.0.1", wanted) ? wanted
                                                              : -1;
  if (port < 0) {
    Log("cannot listen at LISTEN_PORT");
    return 1;
  }
  auto serving = std::async(std::launch::async, [&] { return server.listen_after_bind(); });
  while (!server.is_running()) {
    if (serving.wait_for(1ms) == std::future_status::ready) return 1;
  }
  Log("serving on port " + std::to_string(port));
  int received = 0;
  sigwait(&stop_signals, &received);
  server.stop();
  return serving.get() ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) {
    Log("usage: fleet_service URL PREFIX");
    return 2;
  }
  std::signal(SIGPIPE, SIG_IGN);
  sigset_t stop_signals;
  sigemptyset(&stop_signals);
  for (const int number : {SIGINT, SIGTERM}) sigaddset(&stop_signals, number);
  pthread_sigmask(SIG_BLOCK, &stop_signals, nullptr);

  dotenv::LoadOptions options = dotenv::RecommendedOptions();
  options.on_warning = Log<dotenv::Error>;
  options.sources = {{std::make_shared<EtcdSource>(argv[1], argv[2])}};

  // Each process has an interval of its own, so a fleet that starts together soon drifts apart.
  dotenv::LiveOptions live_options;
  live_options.poll_interval = std::chrono::milliseconds(750 + std::random_device()() % 500);
  live_options.on_error = Log<dotenv::LoadError>;
  live_options.on_recovery = [](const dotenv::Snapshot&) { Log("the configuration loads again"); };

  dotenv::Live<Config> live(".", options, live_options);
  if (!live.Reload()) return 1;
  live.Watch();
  return Serve(live, stop_signals);
}
