#pragma once

#include <string_view>
#include <vector>

namespace dotenv::syntax {

/// The variables that a command's text names, as views of it: `$NAME`, `${NAME…}` and the names
/// in `$((…))`; for `cmd` also `%NAME%` and PowerShell's `$env:NAME`. Quotes hide none, because a
/// quoted part may go to another shell.
std::vector<std::string_view> NamesInCommand(std::string_view command, bool cmd_shell);

}  // namespace dotenv::syntax
