#include "secrecy/shapes.hpp"

#include <algorithm>

#include "secrecy/names.hpp"
#include "secrecy/vocabulary.hpp"
#include "text/chars.hpp"
#include "text/scan.hpp"

namespace dotenv::secrecy {
namespace {

using namespace text;
using vocabulary::IsIn;

// How the tokens of well-known services start. "eyJ" is a JWT, or other JSON in base64.
constexpr std::string_view kTokenPrefixes[] = {"AGE-SECRET-KEY-",
                                               "AIza",
                                               "ATATT",
                                               "GOCSPX-",
                                               "PMAK-",
                                               "dckr_pat_",
                                               "doo_v1_",
                                               "dop_v1_",
                                               "dp.st.",
                                               "eyJ",
                                               "gho_",
                                               "ghp_",
                                               "ghr_",
                                               "ghs_",
                                               "ghu_",
                                               "github_pat_",
                                               "gldt-",
                                               "glpat-",
                                               "glptt-",
                                               "glrt-",
                                               "glsa_",
                                               "hvb.",
                                               "hvs.",
                                               "lin_api_",
                                               "pypi-AgE",
                                               "rk_live_",
                                               "rk_test_",
                                               "shpat_",
                                               "shpss_",
                                               "sk-ant-",
                                               "sk-proj-",
                                               "sk_live_",
                                               "sk_test_",
                                               "sntrys_",
                                               "sntryu_",
                                               "sq0atp-",
                                               "sq0csp-",
                                               "tskey-",
                                               "whsec_",
                                               "xapp-",
                                               "xoxa-",
                                               "xoxb-",
                                               "xoxe-",
                                               "xoxe.",
                                               "xoxp-",
                                               "xoxr-",
                                               "xoxs-",
                                               "ya29."};
// Ordinary text starts so too, but does not go on with a long run of letters and digits.
constexpr std::string_view kShortTokenPrefixes[] = {"AKIA", "ASIA", "SG.",  "glc_",  "gsk_",
                                                    "hf_",  "key-", "npm_", "pypi-", "r8_",
                                                    "sbp_", "sk-",  "xai-"};
constexpr std::string_view kSecretMarkers[] = {"PRIVATE KEY-----",
                                               "PRIVATE KEY BLOCK-----",
                                               "hooks.slack.com/",
                                               "discord.com/api/webhooks/",
                                               "discordapp.com/api/webhooks/",
                                               "webhook.office.com/",
                                               "api.telegram.org/bot",
                                               "@tcp(",
                                               "@unix("};
// In these URLs, what stands alone before the @ is a user name. In others it may be a token.
constexpr std::string_view kSchemesWithUserNames[] = {
    "ftp",        "git+ssh", "mariadb", "mongodb", "mongodb+srv", "mysql", "pg", "postgres",
    "postgresql", "rsync",   "scp",     "sftp",    "smtp",        "smtps", "ssh"};
// "mailto:me@host" is no user and password.
constexpr std::string_view kAddressSchemes[] = {"acct", "mailto", "npm", "sip", "sips", "xmpp"};

// Looks for "://user:password" before the line's last @. The password may hold anything.
bool HasUrlPassword(std::string_view value) {
  bool found = false;
  ForEachPiece(value, '\n', [&found](std::string_view line) {
    const std::size_t at = line.rfind('@');
    const std::string_view before = line.substr(0, at == kNpos ? 0 : at);
    for (std::size_t hit = before.find("://"); hit != kNpos && !found;
         hit = before.find("://", hit + 3)) {
      found = At(before, FindAny<':', '/'>(before, hit + 3)) == ':';
    }
  });
  return found;
}

// `word` is what stands directly before an @: "https://TOKEN", or "user:password" with no scheme.
bool IsCredential(std::string_view word) {
  constexpr std::size_t kLongestUserName = 19;
  if (const std::size_t slashes = word.rfind("://"); slashes != kNpos) {
    const std::string_view user = word.substr(slashes + 3);
    const auto scheme =
        TrailingRun(word.substr(0, slashes), [](char c) { return IsAlnum(c) || c == '+'; });
    return !user.empty() && user.find('/') == kNpos &&
           (user.size() > kLongestUserName || !IsIn(kSchemesWithUserNames, scheme));
  }
  for (std::size_t colon = word.find(':'); colon != kNpos && colon + 1 < word.size();
       colon = word.find(':', colon + 1)) {
    const std::string_view user = TrailingRun(word.substr(0, colon), IsKeyChar);
    const bool is_reference = word.substr(0, colon - user.size()).ends_with("${");
    if (!user.empty() && !is_reference && !IsIn(kAddressSchemes, user)) return true;
  }
  return false;
}

// The backslash is that of JSON inside a JSON string.
bool IsQuoting(char c) { return IsBlank(c) || c == '"' || c == '\'' || c == '\\'; }

// That of a header or a member, but not that of `host:port`.
bool IsAssigningColon(std::string_view text, std::size_t pos) {
  const char next = At(text, pos + 1);
  const bool follows_quote = pos > 0 && IsOneOf(text[pos - 1], "\"'");
  return IsSpace(next) || next == '"' || (follows_quote && (IsQuoting(next) || next == '['));
}

// The start of the value that follows a name inside the text.
std::string_view InnerValue(std::string_view text, std::size_t pos) {
  const std::string_view start = text.substr(pos, 200);
  const std::size_t begin = SkipWhile(start, 0, IsQuoting);
  const std::size_t end = FindAny<' ', '\n', '"', '\'', ';', '&', ',', '}'>(start, begin);
  return TrimEnd(Slice(start, begin, end), IsQuoting);
}

bool IsToken(std::string_view word) {
  constexpr std::size_t kShortestToken = 10;
  constexpr std::size_t kShortestRun = 16;
  if (word.size() < kShortestToken) return false;
  const auto starts = [word](std::string_view prefix) {
    return word.front() == prefix.front() && word.starts_with(prefix);
  };
  if (std::any_of(std::begin(kTokenPrefixes), std::end(kTokenPrefixes), starts)) return true;
  if (std::none_of(std::begin(kShortTokenPrefixes), std::end(kShortTokenPrefixes), starts)) {
    return false;
  }
  std::size_t run = 0;
  return std::any_of(word.begin(), word.end(),
                     [&run](char c) { return (run = IsAlnum(c) ? run + 1 : 0) >= kShortestRun; });
}

bool IntroducesSecret(std::string_view word, std::string_view next) {
  if (next.empty()) return false;
  if (word.starts_with("--")) return !next.starts_with("--") && NameSaysSecret(word, next);
  if (word == "Basic") {
    return next.size() >= 8 && std::any_of(next.begin() + 1, next.end(), IsUpper);
  }
  return word == "Bearer";
}

}  // namespace

bool HasCredentialBeforeHost(std::string_view value) {
  if (value.find('@') == kNpos) return false;
  for (std::size_t at = value.find('@'); at != kNpos; at = value.find('@', at + 1)) {
    const auto word =
        TrailingRun(value.substr(0, at), [](char c) { return !IsSpace(c) && c != '@'; });
    if (!HasAt(value, at, "@sha256:") && IsCredential(word)) return true;
  }
  return HasUrlPassword(value);
}

bool NamesInnerSecret(std::string_view name, std::string_view value) {
  return EqualsIgnoringCase(name, "PWD") || NameSaysSecret(name, value);
}

bool FindSecretAssignment(std::string_view value, const SecretVisitor& visit) {
  for (std::size_t pos = FindAny<'=', ':'>(value, 0); pos < value.size();
       pos = FindAny<'=', ':'>(value, pos + 1)) {
    if (value[pos] == ':' && !IsAssigningColon(value, pos)) continue;
    const std::string_view before = TrimEnd(value.substr(0, pos), IsQuoting);
    const std::string_view name = TrailingRun(before, IsKeyChar);
    const bool in_query =
        name.size() < before.size() && IsOneOf(before[before.size() - name.size() - 1], "?&");
    constexpr std::string_view kSecretParameters[] = {"key", "sig", "signature", "X-Amz-Signature"};
    const bool is_secret = (in_query && IsIn(kSecretParameters, name)) ||
                           NamesInnerSecret(name, InnerValue(value, pos + 1));
    if (is_secret && visit(name, pos + 1)) return true;
  }
  return false;
}

bool FindSecretWord(std::string_view value, const SecretVisitor& visit) {
  for (std::size_t pos = 0; pos < value.size(); ++pos) {
    const std::string_view word = Slice(value, pos, SkipKeyChars(value, pos));
    if (IsToken(word) && visit("", pos)) return true;
    pos += word.size();
    if (!word.empty() && At(value, pos) == ' ' && IntroducesSecret(word, InnerValue(value, pos)) &&
        visit(word, pos)) {
      return true;
    }
  }
  return false;
}

bool HasSecretShape(std::string_view value) {
  if (SkipKeyChars(value, 0) == value.size()) return IsToken(value);
  const SecretVisitor any = [](std::string_view, std::size_t) { return true; };
  return HasCredentialBeforeHost(value) || FindSecretAssignment(value, any) ||
         FindSecretWord(value, any) ||
         std::any_of(std::begin(kSecretMarkers), std::end(kSecretMarkers),
                     [value](std::string_view marker) { return value.find(marker) != kNpos; });
}

}  // namespace dotenv::secrecy
