#include "text/secrets.hpp"

#include "text/chars.hpp"
#include "text/scan.hpp"

namespace dotenv::text {
namespace {

bool StartsWithUpper(std::string_view text, std::string_view upper) {
  return EqualsIgnoringCase(text.substr(0, upper.size()), upper);
}

// Words that mean a secret wherever they stand.
bool StartsWithSecretWord(std::string_view rest) {
  const auto has = [rest](std::string_view word) { return StartsWithUpper(rest, word); };
  switch (ToUpper(rest.front())) {
    case 'A':
      return has("APIKEY") || has("ACCESSKEY") || has("ACCOUNTKEY");
    case 'C':
      return has("CREDENTIAL");
    case 'P':
      return has("PASSWORD") || has("PASSWD") || has("PASSPHRASE") || has("PRIVATEKEY");
    case 'S':
      return has("SECRET");
    case 'T':
      return has("TOKEN");
    default:
      return false;
  }
}

// Short words that mean a secret only after a separator: `DB_PWD`, but not `PWD` or `BYPASS`.
bool StartsWithSecretSuffix(std::string_view rest) {
  if (StartsWithUpper(rest, "KEY")) return true;
  for (const std::string_view word : {"PASS", "PWD", "PW", "SALT"}) {
    if (StartsWithUpper(rest, word) && !IsAlpha(At(rest, word.size()))) return true;
  }
  return false;
}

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
    if (KeyLooksSecret(name) || EqualsIgnoringCase(name, "PWD")) return true;
  }
  return false;
}

}  // namespace

bool KeyLooksSecret(std::string_view key) {
  for (std::size_t pos = 0; pos + 2 <= key.size(); ++pos) {
    const std::string_view rest = key.substr(pos);
    if (StartsWithSecretWord(rest)) return true;
    if (pos > 0 && !IsAlnum(key[pos - 1]) && StartsWithSecretSuffix(rest)) return true;
  }
  return false;
}

bool IsListed(std::string_view key, const std::vector<std::string>* secret_keys) {
  return secret_keys != nullptr &&
         std::any_of(secret_keys->begin(), secret_keys->end(),
                     [key](const std::string& each) { return EqualsIgnoringCase(each, key); });
}

bool ValueLooksSecret(std::string_view value) {
  if (FindAny<'@', '=', ' ', '"', '\n'>(value, 0) == value.size()) return false;
  return HasUrlPassword(value) || HasSecretAssignment(value) ||
         value.find("PRIVATE KEY-----") != kNpos;
}

bool IsSecretFileName(std::string_view name) { return EqualsIgnoringCase(name, ".env.secret"); }

}  // namespace dotenv::text
