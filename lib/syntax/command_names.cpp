#include "syntax/command_names.hpp"

#include "text/chars.hpp"

namespace dotenv::syntax {

using namespace text;

std::vector<std::string_view> NamesInCommand(std::string_view command, bool cmd_shell) {
  std::vector<std::string_view> names;
  const auto take_name = [&](std::size_t start) {
    const std::size_t end = SkipWhile(command, start, IsNameChar);
    if (IsNameStart(At(command, start))) names.push_back(Slice(command, start, end));
    return end;
  };

  std::size_t arithmetic_depth = 0;
  for (std::size_t pos = 0; pos < command.size();) {
    const char c = command[pos];
    if (arithmetic_depth > 0) {
      if (c == '(') ++arithmetic_depth;
      if (c == ')') --arithmetic_depth;
      pos = IsNameChar(c) ? take_name(pos) : pos + 1;
    } else if (HasAt(command, pos, "$$") || (c == '\\' && !cmd_shell)) {
      pos += 2;
    } else if (HasAt(command, pos, "$((")) {
      arithmetic_depth = 2;
      pos += 3;
    } else if (cmd_shell && EqualsIgnoringCase(command.substr(pos, 5), "$env:")) {
      pos = take_name(pos + 5);
    } else if (c == '$') {
      pos = take_name(pos + (HasAt(command, pos, "${#") ? 3 : HasAt(command, pos, "${") ? 2 : 1));
    } else if (c == '%' && cmd_shell) {
      const std::size_t end = SkipWhile(command, pos + 1, IsKeyChar);
      const bool closed = end > pos + 1 && IsOneOf(At(command, end), "%:");
      if (closed) names.push_back(Slice(command, pos + 1, end));
      pos = end;
    } else {
      ++pos;
    }
  }
  return names;
}

}  // namespace dotenv::syntax
