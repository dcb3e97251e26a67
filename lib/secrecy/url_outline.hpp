#pragma once

#include <string>
#include <string_view>

namespace dotenv::secrecy {

/// Web services take a token as the user, with no password or a fixed word for one.
bool IsUserTheSecret(std::string_view scheme, std::string_view password);

/// "pg://app:********@db:5432/shop?********": what is left of a URL without its password, its query
/// and a user name that may be a token. Empty for any other text, and if it is in doubt where the
/// credentials end or whether the rest is secret too.
std::string UrlOutline(std::string_view value);

}  // namespace dotenv::secrecy
