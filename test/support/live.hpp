#pragma once

#include <chrono>
#include <dotenv/live_config.hpp>
#include <thread>

namespace dotenv::test {

/// Waits for another thread's work. The time allowed is far more than any machine needs.
template <typename Condition>
bool Eventually(Condition condition) {
  const auto give_up = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > give_up) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return true;
}

inline bool Reaches(const LiveConfig& live, std::string_view key, std::string_view value) {
  return Eventually([&] { return live.Current().Find(key).value_or("absent") == value; });
}

inline LiveOptions Quick(LiveOptions options = {}) {
  options.limits.parent_depth = 0;
  options.poll_interval = options.settle_time = std::chrono::milliseconds(5);
  return options;
}

}  // namespace dotenv::test
