#pragma once

#include <cstdint>
#include <functional>
#include <thread>

// What a thread inside somebody else's program must mind.
namespace dotenv::host {

/// The thread takes no signal that is sent to the process, whatever the program blocks later.
std::thread StartBackgroundThread(std::function<void()> run);

/// It differs after a `fork`, which leaves the other threads behind.
std::int64_t ProcessId();

}  // namespace dotenv::host
