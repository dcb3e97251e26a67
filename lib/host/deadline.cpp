#include "host/deadline.hpp"

#include <algorithm>
#include <utility>

namespace dotenv::host {
namespace {

thread_local const std::atomic<bool>* innermost_flag = nullptr;

}  // namespace

CancellationScope::CancellationScope(const std::atomic<bool>& cancelled)
    : outer_(std::exchange(innermost_flag, &cancelled)) {}

CancellationScope::~CancellationScope() { innermost_flag = outer_; }

bool IsCancelled() { return innermost_flag != nullptr && *innermost_flag; }

Deadline::Deadline(std::chrono::milliseconds timeout)
    : end_(Clock::now() + std::min(timeout, kLongestWait)), cancelled_(innermost_flag) {}

}  // namespace dotenv::host
