#pragma once

#include <sys/resource.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>

namespace dotenv::bench {

inline long PageFaults() {
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  return usage.ru_minflt + usage.ru_majflt;
}

/// Prints the microseconds and page faults of `work`, as the first thing that a program does.
template <typename Work>
int MeasureFirstRun(Work work) {
  using Clock = std::chrono::steady_clock;
  // The first call of each is slow, and no part of the work.
  PageFaults();
  Clock::now();

  const long faults = PageFaults();
  const auto start = Clock::now();
  const bool worked = work();
  const std::chrono::duration<double, std::micro> elapsed = Clock::now() - start;
  std::printf("%.2f %ld\n", elapsed.count(), PageFaults() - faults);
  return worked ? EXIT_SUCCESS : EXIT_FAILURE;
}

}  // namespace dotenv::bench
