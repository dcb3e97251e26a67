#pragma once

#include <cstdint>

namespace dotenv::host {

/// For a stream that has ended before its first byte: whether its writer may be yet to come. gVisor
/// reports that end for every named FIFO that has had a writer at any time.
bool MayAwaitWriter(std::intptr_t handle);

}  // namespace dotenv::host
