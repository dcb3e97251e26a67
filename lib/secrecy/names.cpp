#include "secrecy/names.hpp"

#include <array>
#include <cstdint>

#include "text/chars.hpp"

namespace dotenv::secrecy {
namespace {

using namespace text;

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

}  // namespace

bool NameSaysSecret(std::string_view key, std::string_view /*value*/) {
  if (EqualsIgnoringCase(key, "PW") || EqualsIgnoringCase(key, "PASS")) return true;
  for (std::size_t pos = 0; pos + 2 <= key.size(); ++pos) {
    const bool may_start_word =
        (kSecondLetters[LetterIndex(key[pos])] >> LetterIndex(key[pos + 1]) & 1) != 0;
    if (may_start_word && HasSecretWordAt(key, pos)) return true;
  }
  return false;
}

bool IsSecretFileName(std::string_view name) { return EqualsIgnoringCase(name, ".env.secret"); }

}  // namespace dotenv::secrecy
