#pragma once

#include <string>
#include <string_view>
#include <vector>

// The secret alone, in a value that holds more. A program that parses the value may log just that.
namespace dotenv::redact {

/// The password of `scheme://user:password@host`, or the token of `scheme://token@host`: as it is
/// written, and decoded. They are empty if it has neither.
std::vector<std::string> UrlCredentials(std::string_view url);

/// Those that the text around them suggests, as in a connection string, a query, a header or JSON:
/// as they are written, and decoded. It takes linear time.
std::vector<std::string> GuessCredentials(std::string_view value);

}  // namespace dotenv::redact
