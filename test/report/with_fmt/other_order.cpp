#include <dotenv/error.hpp>
#include <dotenv/fmt.hpp>

namespace dotenv::test {

std::string FormatInTheOtherOrder(const LoadError& error) { return fmt::format("{}", error); }

}  // namespace dotenv::test
