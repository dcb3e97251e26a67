#pragma once

#include <cstdint>
#include <string_view>

namespace dotenv::api {

struct Unit {
  std::string_view name;
  std::uint64_t factor;
  std::string_view word{};
};

inline constexpr std::uint64_t kSecond = 1'000'000'000;
/// In nanoseconds, from the shortest up.
inline constexpr Unit kTimeUnits[] = {{"ns", 1, "nanoseconds"},
                                      {"us", 1'000, "microseconds"},
                                      {"\xC2\xB5s", 1'000},
                                      {"\xCE\xBCs", 1'000},
                                      {"ms", 1'000'000, "milliseconds"},
                                      {"s", kSecond, "seconds"},
                                      {"m", 60 * kSecond, "minutes"},
                                      {"h", 3'600 * kSecond, "hours"},
                                      {"d", 86'400 * kSecond, "days"}};

/// Each stands for the next power.
inline constexpr std::string_view kSizeLetters = "KMGTPE";

}  // namespace dotenv::api
