#include "host/background.hpp"

#include <utility>

#include "host/windows/handle.hpp"

namespace dotenv::host {

std::thread StartBackgroundThread(std::function<void()> run) { return std::thread(std::move(run)); }

std::int64_t ProcessId() { return ::GetCurrentProcessId(); }

}  // namespace dotenv::host
