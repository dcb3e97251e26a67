#pragma once

#include <string>
#include <string_view>

namespace dotenv::text {

/// One line that a terminal or CI log shows as text: control characters, invisible ones, invalid
/// bytes and the markers of CI commands are written as escapes.
std::string Printable(std::string_view text);

/// A JSON string, which is also a JavaScript one. An invalid byte becomes U+FFFD.
std::string JsonString(std::string_view text);

/// One word of a POSIX shell.
std::string ShellWord(std::string_view text);

/// Puts a backslash before each character that `before` has.
std::string WithBackslashes(std::string_view text, std::string_view before);

/// With `%XX` for each byte that `keep` does not accept.
std::string PercentEncode(std::string_view text, bool (*keep)(char));

}  // namespace dotenv::text
