#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>

namespace dotenv::encryption {

/// Says whether a pattern is found in a text, or nothing once that would take too long.
using Matcher = std::function<std::optional<bool>(std::string_view text)>;

/// For the part of Go's syntax that means the same to `std::regex`, with a leading `(?i)`. It gives
/// an empty function for any other pattern, and for a very large one.
Matcher CompileGoPattern(std::string_view pattern);

}  // namespace dotenv::encryption
