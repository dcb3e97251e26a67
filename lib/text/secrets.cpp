#include "text/secrets.hpp"

#include <array>
#include <cstdint>

#include "text/chars.hpp"
#include "text/scan.hpp"

namespace dotenv::text {
namespace {

bool StartsWithUpper(std::string_view text, std::string_view upper) {
  return EqualsIgnoringCase(text.substr(0, upper.size()), upper);
}

// Words that mean a secret wherever they stand.
constexpr std::string_view kSecretWords[] = {"ACCESSKEY",  "ACCOUNTKEY", "APIKEY",   "CREDENTIAL",
                                             "PASSPHRASE", "PASSWD",     "PASSWORD", "PRIVATEKEY",
                                             "SECRET",     "TOKEN"};
// Short words that mean one only after a separator: `DB_PWD`, but not `PWD` or `BYPASS`.
constexpr std::string_view kSecretSuffixes[] = {"KEY", "PASS", "PW", "PWD", "SALT"};

// The low five bits of a letter are the same in both cases.
constexpr unsigned LetterIndex(char c) { return static_cast<unsigned>(c) & 31; }

// For each letter, a bit for each letter that follows it at the start of one of the words.
constexpr auto kSecondLetters = [] {
  std::array<std::uint32_t, 32> table{};
  for (const auto word : kSecretWords) table[LetterIndex(word[0])] |= 1U << LetterIndex(word[1]);
  for (const auto word : kSecretSuffixes) table[LetterIndex(word[0])] |= 1U << LetterIndex(word[1]);
  return table;
}();

bool HasSecretWordAt(std::string_view key, std::size_t pos) {
  const std::string_view rest = key.substr(pos);
  for (const std::string_view word : kSecretWords) {
    if (StartsWithUpper(rest, word)) return true;
  }
  if (pos == 0 || IsAlnum(key[pos - 1])) return false;
  return std::any_of(
      std::begin(kSecretSuffixes), std::end(kSecretSuffixes), [rest](std::string_view word) {
        return StartsWithUpper(rest, word) && (word == "KEY" || !IsAlpha(At(rest, word.size())));
      });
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
  if (EqualsIgnoringCase(key, "PW") || EqualsIgnoringCase(key, "PASS")) return true;
  for (std::size_t pos = 0; pos + 2 <= key.size(); ++pos) {
    const bool may_start_word =
        (kSecondLetters[LetterIndex(key[pos])] >> LetterIndex(key[pos + 1]) & 1) != 0;
    if (may_start_word && HasSecretWordAt(key, pos)) return true;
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
