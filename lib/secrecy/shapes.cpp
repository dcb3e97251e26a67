#include "secrecy/shapes.hpp"

#include "secrecy/names.hpp"
#include "text/chars.hpp"
#include "text/scan.hpp"

namespace dotenv::secrecy {
namespace {

using namespace text;

// `pos` is at an `@`. Looks back for "://user:password".
bool EndsUserInfo(std::string_view value, std::size_t begin, std::size_t pos) {
  const std::string_view before = Slice(value, begin, pos);
  for (std::size_t hit = before.find("://"); hit != kNpos; hit = before.find("://", hit + 3)) {
    if (At(before, FindAny<':', '/'>(before, hit + 3)) == ':') return true;
  }
  return false;
}

bool HasUrlPassword(std::string_view value) {
  for (std::size_t begin = 0; begin < value.size();) {
    const std::size_t end = FindAny<'\n'>(value, begin);
    const std::size_t at = Slice(value, begin, end).rfind('@');
    if (at != kNpos && EndsUserInfo(value, begin, begin + at)) return true;
    begin = end + 1;
  }
  return false;
}

bool HasSecretAssignment(std::string_view value) {
  for (std::size_t pos = FindAny<'=', ':'>(value, 0); pos < value.size();
       pos = FindAny<'=', ':'>(value, pos + 1)) {
    const char next = At(value, pos + 1);
    if (value[pos] == ':' && !IsSpace(next) && next != '"') continue;
    const std::string_view before =
        TrimEnd(value.substr(0, pos), [](char c) { return IsBlank(c) || c == '"' || c == '\''; });
    const std::string_view name = before.substr(TrimEnd(before, IsKeyChar).size());
    if (NameSaysSecret(name, "") || EqualsIgnoringCase(name, "PWD")) return true;
  }
  return false;
}

}  // namespace

bool HasSecretShape(std::string_view value) {
  if (FindAny<'@', '=', ' ', '"', '\n'>(value, 0) == value.size()) return false;
  return HasUrlPassword(value) || HasSecretAssignment(value) ||
         value.find("PRIVATE KEY-----") != kNpos;
}

}  // namespace dotenv::secrecy
