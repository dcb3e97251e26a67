#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>

namespace dotenv::encryption {

/// Says whether a pattern is found in a text, or nothing once that would take too long.
using Matcher = std::function<std::optional<bool>(std::string_view text)>;

/// For Go's syntax. It gives an empty function for a pattern that is invalid, very large or too
/// large for this thread's stack, or that needs Unicode's tables: `\p`, and letters beyond ASCII in
/// brackets or under `(?i)`.
Matcher CompileGoPattern(std::string_view pattern);

}  // namespace dotenv::encryption
