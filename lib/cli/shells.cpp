#include "cli/shells.hpp"

#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::cli {

std::string FishAssignment(std::string_view key, std::string_view value) {
  return text::Concat({"set -gx ", key, " '", text::WithBackslashes(value, "\\'"), "'\n"});
}

std::string PowerShellAssignment(std::string_view key, std::string_view value) {
  std::string line = text::Concat({"$env:", key, " = \""});
  for (std::size_t pos = 0; pos < value.size();) {
    const auto [code, size] = text::CharacterAt(value, pos);
    if (code == '\n') {
      line += "`n";
    } else if (code < ' ' || code > '~') {
      // Windows PowerShell has no `u{…}.
      line += text::Concat({"$([char]::ConvertFromUtf32(0x", text::Hex(code, 4), "))"});
    } else {
      if (text::IsOneOf(value[pos], "`\"$")) line += '`';
      line += value[pos];
    }
    pos += size;
  }
  return line += "\"\n";
}

}  // namespace dotenv::cli
