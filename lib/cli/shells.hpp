#pragma once

#include <string>
#include <string_view>

// Lines that set an environment variable. The key is a plain name, and the value has no NUL.
namespace dotenv::cli {

std::string FishAssignment(std::string_view key, std::string_view value);

/// The value is valid UTF-8. The line is ASCII, because PowerShell decodes a program's output by
/// the console's code page, and changes its line ends.
std::string PowerShellAssignment(std::string_view key, std::string_view value);

}  // namespace dotenv::cli
