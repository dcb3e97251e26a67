#include "host/background.hpp"

#include <utility>

#include "host/windows/handle.hpp"

namespace dotenv::host {

// Every thread gets the stack that the program's header asks for.
BackgroundThread::BackgroundThread(std::function<void()> run)
    : run_(std::move(run)), thread_(std::ref(run_)) {}

BackgroundThread::~BackgroundThread() { thread_.join(); }

std::int64_t ProcessId() { return ::GetCurrentProcessId(); }

}  // namespace dotenv::host
