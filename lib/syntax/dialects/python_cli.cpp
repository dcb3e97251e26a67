// The dotenv-cli package: one line at a time, with no comments after a value and no references.

#include "syntax/dialects/common.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

// Python's `splitlines` knows more endings than the newline.
bool IsInsidePythonLine(char32_t c) {
  return !(c >= '\n' && c <= '\r') && !(c >= 0x1C && c <= 0x1E) && c != 0x85 && c != 0x2028 &&
         c != 0x2029;
}

std::string_view Strip(std::string_view text) { return TrimCharacters(text, IsPythonSpace); }

// Control escapes are replaced before doubled backslashes, so `\\n` is a backslash and a newline.
std::string UnescapePythonCli(std::string_view value) {
  std::string controls;
  for (std::size_t pos = 0; pos < value.size(); ++pos) {
    const char control = value[pos] == '\\' ? ControlCharacter(At(value, pos + 1)) : '\0';
    controls += control != '\0' ? control : value[pos];
    if (control != '\0') ++pos;
  }
  return ReplaceAll(controls, "\\\\", "\\");
}

void ReadPythonCliLine(Builder& builder, std::string_view line) {
  if (line.empty() || line.front() == '#') return;
  const std::size_t begin = OffsetOf(line, builder.Source());
  const std::size_t equals = line.find('=');
  if (equals == kNpos) return builder.WarnSkipped(begin);

  std::string_view key = line.substr(0, equals);
  if (key.starts_with("export ")) key.remove_prefix(7);
  const std::string_view written = Strip(line.substr(equals + 1));
  if (IsWrappedIn(written, "\"")) {
    AddLiteral(builder, Strip(key), UnescapePythonCli(Unwrap(written)), begin, written);
  } else {
    AddLiteral(builder, Strip(key), IsWrappedIn(written, "'") ? Unwrap(written) : written, begin,
               written);
  }
}

}  // namespace

void ParsePythonCli(Builder& builder) {
  const std::string_view source = builder.Source();
  for (std::size_t pos = 0; pos < source.size();) {
    const std::size_t end = SkipCharacters(source, pos, IsInsidePythonLine);
    ReadPythonCliLine(builder, Strip(Slice(source, pos, end)));
    pos = end == source.size() ? end : end + CharacterAt(source, end).size;
  }
}

}  // namespace dotenv::syntax
