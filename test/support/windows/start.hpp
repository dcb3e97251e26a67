#pragma once

#include "host/windows/handle.hpp"
#include "support/sandbox.hpp"

namespace dotenv::test {

/// `RunProgram`, without the wait.
host::Handle StartProgram(const std::vector<std::string>& command, const Variables& variables,
                          const std::string& streams);

}  // namespace dotenv::test
