#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dotenv/error.hpp"
#include "sources/roots.hpp"

namespace dotenv::sources {

/// `P` for `.env.P` and `.env.P.local`. It is empty for any other name, such as `.env.local` or
/// `.env.example`.
std::string_view ProfileOf(std::string_view file_name);

/// For a profile beside `LoadOptions::files`.
Error UnusedProfileNotice(const std::string& profile);

/// For a profile that has no file in any of the roots. It names those that have one.
Error UnknownProfileWarning(const std::string& profile, const std::vector<Root>& roots);

}  // namespace dotenv::sources
