#pragma once

#include <cstdint>
#include <string_view>

namespace dotenv::api {

struct Unit {
  std::string_view name;
  std::uint64_t factor;
};

inline constexpr std::uint64_t kSecond = 1'000'000'000;
/// In nanoseconds, from the shortest up.
inline constexpr Unit kTimeUnits[] = {{"ns", 1},
                                      {"us", 1'000},
                                      {"\xC2\xB5s", 1'000},
                                      {"\xCE\xBCs", 1'000},
                                      {"ms", 1'000'000},
                                      {"s", kSecond},
                                      {"m", 60 * kSecond},
                                      {"h", 3'600 * kSecond},
                                      {"d", 86'400 * kSecond}};

/// Each stands for the next power.
inline constexpr std::string_view kSizeLetters = "KMGTPE";

}  // namespace dotenv::api
