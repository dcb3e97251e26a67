#include "secrecy/url_outline.hpp"

#include <algorithm>

#include "dotenv/explanation.hpp"
#include "secrecy/shapes.hpp"
#include "secrecy/vocabulary.hpp"
#include "text/chars.hpp"

namespace dotenv::secrecy {
namespace {

using namespace text;

constexpr std::string_view kParameterStarts = "?#;&";

// Web services take a token as the user, with no password or a fixed word for one.
bool UserMayBeToken(std::string_view scheme, std::string_view user, std::string_view password) {
  constexpr std::size_t kLongestName = 19;
  constexpr std::string_view kFillers[] = {"x", "x-oauth-basic", "api_token"};
  return password.empty() || user.size() > kLongestName || HasSecretShape(user) ||
         (ToUpper(scheme).find("HTTP") != kNpos && vocabulary::IsIn(kFillers, password));
}

// A password may hold any character, but the last @ may also be a parameter's.
bool MayEndInParameter(std::string_view credentials) {
  const std::size_t start = credentials.find_first_of(kParameterStarts);
  return start != kNpos && (credentials.find('@') < start || credentials.find('=', start) != kNpos);
}

}  // namespace

std::string UrlOutline(std::string_view value) {
  const std::size_t slashes =
      SkipWhile(value, 0, [](char c) { return IsAlnum(c) || IsOneOf(c, "+-.:"); });
  const std::string_view scheme = value.substr(0, slashes);
  if (!scheme.ends_with(':') || !HasAt(value, slashes, "//") ||
      (scheme.find(':') + 1 < scheme.size() && !scheme.starts_with("jdbc:")) ||
      std::any_of(value.begin(), value.end(), IsSpace)) {
    return "";
  }
  std::string_view rest = value.substr(slashes + 2);
  std::string login;
  if (const std::size_t at = rest.rfind('@'); at != kNpos) {
    const std::string_view credentials = rest.substr(0, at);
    if (MayEndInParameter(credentials)) return "";
    const std::size_t colon = credentials.find(':');
    const std::string_view user = credentials.substr(0, colon);
    const std::string_view password = colon == kNpos ? "" : credentials.substr(colon + 1);
    login = UserMayBeToken(scheme, user, password) ? Concat({kMask, "@"})
                                                   : Concat({user, ":", kMask, "@"});
    rest.remove_prefix(at + 1);
  }
  const std::string_view address = rest.substr(0, rest.find_first_of(kParameterStarts));
  if (address.find('=') != kNpos || HasSecretShape(Concat({scheme, "//", address}))) return "";
  const std::string_view sign = rest.substr(address.size(), 1);
  return Concat({scheme, "//", login, address, sign, sign.empty() ? "" : kMask});
}

}  // namespace dotenv::secrecy
