#include "secrecy/url_outline.hpp"

#include <algorithm>
#include <vector>

#include "dotenv/explanation.hpp"
#include "secrecy/shapes.hpp"
#include "secrecy/vocabulary.hpp"
#include "text/chars.hpp"

namespace dotenv::secrecy {
namespace {

using namespace text;

constexpr std::string_view kParameterStarts = "?#;&";

// A password may hold any character, but the last @ may also be that of a parameter, as in
// `host:6379,password=a@b`, or of a path. Only base64 ends in =.
bool MayEndElsewhere(std::string_view credentials) {
  const std::size_t colon = credentials.find(':');
  const std::string_view password = colon == kNpos ? "" : credentials.substr(colon + 1);
  const std::string_view unpadded = TrimEnd(password, [](char c) { return c == '='; });
  return credentials.find('=') < colon ||
         credentials.find_first_of("?#;&/", credentials.find('@')) != kNpos ||
         credentials.find('=', credentials.find_first_of(kParameterStarts)) != kNpos ||
         unpadded.find('=', unpadded.find_first_of(",(/:")) != kNpos ||
         FindSecretAssignment(password, [](std::string_view, std::size_t) { return true; });
}

// Where the parameters of `user:password@host/path?name=` start, or else the end.
std::size_t PlainQueryStart(std::string_view rest) {
  const std::size_t at = rest.find('@');
  const std::size_t query = rest.find('?', at);
  const bool is_plain = query != kNpos && rest.find('/', at) < query &&
                        At(rest, SkipWhile(rest, query + 1, IsKeyChar)) == '=';
  return is_plain ? query : rest.size();
}

// `start` is the scheme with its slashes, and `rest` all that follows.
std::string Outline(std::string_view start, std::string_view rest) {
  std::string login;
  if (const std::size_t at = rest.rfind('@', PlainQueryStart(rest)); at != kNpos) {
    const std::string_view credentials = rest.substr(0, at);
    if (MayEndElsewhere(credentials)) return "";
    const std::size_t colon = credentials.find(':');
    const std::string_view user = credentials.substr(0, colon);
    const std::string_view password = colon == kNpos ? "" : credentials.substr(colon + 1);
    constexpr std::size_t kLongestName = 19;
    const bool may_be_token =
        IsUserTheSecret(start, password) || user.size() > kLongestName || HasSecretShape(user);
    login = may_be_token ? Concat({kMask, "@"}) : Concat({user, ":", kMask, "@"});
    rest.remove_prefix(at + 1);
  }
  const std::string_view address = rest.substr(0, rest.find_first_of(kParameterStarts));
  if (address.find('=') != kNpos || HasSecretShape(Concat({start, address}))) return "";
  const std::string_view sign = rest.substr(address.size(), 1);
  return Concat({start, login, address, sign, sign.empty() ? "" : kMask});
}

}  // namespace

bool IsUserTheSecret(std::string_view scheme, std::string_view password) {
  constexpr std::string_view kFillers[] = {"x", "x-oauth-basic", "api_token"};
  return password.empty() ||
         (ToUpper(scheme).find("HTTP") != kNpos && vocabulary::IsIn(kFillers, password));
}

std::string UrlOutline(std::string_view value) {
  if (std::any_of(value.begin(), value.end(), IsSpace)) return "";
  const std::size_t slashes =
      SkipWhile(value, 0, [](char c) { return IsAlnum(c) || IsOneOf(c, "+-.:"); });
  const std::string_view scheme = value.substr(0, slashes);
  // Go's MySQL driver has no scheme.
  if (!HasAt(value, slashes, "//")) return value.find("@tcp(") != kNpos ? Outline("", value) : "";
  if (!scheme.ends_with(':') ||
      (scheme.find(':') + 1 < scheme.size() && !scheme.starts_with("jdbc:")))
    return "";

  // A list repeats the scheme.
  const std::string_view start = value.substr(0, slashes + 2);
  const std::string separator = Concat({",", start});
  std::vector<std::string> outlines;
  for (std::size_t begin = 0; begin < value.size();) {
    const std::size_t end = std::min(value.find(separator, begin), value.size());
    outlines.push_back(Outline(start, Slice(value, begin + start.size(), end)));
    if (outlines.back().empty()) return "";
    begin = end + 1;
  }
  return Join(outlines, ",");
}

}  // namespace dotenv::secrecy
