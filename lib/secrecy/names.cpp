#include "secrecy/names.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "secrecy/key_pairs.hpp"
#include "secrecy/vocabulary.hpp"
#include "text/chars.hpp"

namespace dotenv::secrecy {
namespace {

using namespace text;
using namespace vocabulary;

template <typename Words>
bool AnyIsIn(List list, const Words& words) {
  return std::any_of(words.begin(), words.end(), [list](const auto& w) { return IsIn(list, w); });
}

// Most keys are passed over by this alone: they have no three letters that start a secret word.
bool MayHoldSecretWord(std::string_view key) {
  // The low five bits of a letter are the same in both cases.
  constexpr auto kLetter = [](char c) { return static_cast<unsigned>(c) & 31; };
  static constexpr auto kThirdLetters = [kLetter] {
    std::array<std::array<std::uint32_t, 32>, 32> table{};
    for (const List list : {List(kSecretAnywhere), List(kSecretEndings), List(kSecretWords),
                            List(kSecretLastWords)}) {
      for (const std::string_view word : list) {
        table[kLetter(word[0])][kLetter(word[1])] |= word.size() > 2 ? 1U << kLetter(word[2]) : ~0U;
      }
    }
    return table;
  }();
  for (std::size_t pos = 0; pos + 2 <= key.size(); ++pos) {
    const std::uint32_t thirds = kThirdLetters[kLetter(key[pos])][kLetter(key[pos + 1])];
    if ((thirds >> kLetter(At(key, pos + 2)) & 1) != 0) return true;
  }
  return false;
}

// The runs of letters in upper case. At case changes, `myAPIKey` is MY, API and KEY.
std::vector<std::string> SplitWords(std::string_view key, bool at_case_changes) {
  std::vector<std::string> words;
  words.reserve(8);  // without it, GCC 14 falsely warns of an overflow
  // So that the KEY of `_KEY` or `--key` has something before it.
  if (!IsAlpha(At(key, 0))) words.emplace_back();
  for (std::size_t pos = 0; pos < key.size(); ++pos) {
    if (!IsAlpha(key[pos])) continue;
    const char before = pos > 0 ? key[pos - 1] : '_';
    const bool changes_case = IsUpper(key[pos]) && (IsLower(before) || IsLower(At(key, pos + 1)));
    if (!IsAlpha(before) || (at_case_changes && changes_case)) words.emplace_back();
    words.back() += ToUpper(key[pos]);
  }
  return words;
}

// The size of the longest word about secrets, switches or measures that starts the text.
std::size_t KnownWordAtStart(std::string_view text) {
  std::size_t size = 0;
  for (const List list : {List(kSecretAnywhere), List(kSwitches), List(kActions), List(kMeasures),
                          List(kCountedThings)}) {
    for (const std::string_view word : list) {
      if (word.size() > size && word[0] == At(text, 0) && text.starts_with(word))
        size = word.size();
    }
  }
  return size;
}

// PASSWORDMINCHAR is three words. PASSWORDMINE stays one, since not all of it is known.
std::vector<std::string> SplitCompounds(const std::vector<std::string>& words) {
  std::vector<std::string> parts;
  for (const std::string& word : words) {
    const std::size_t first = parts.size();
    std::string_view rest = word;
    while (const std::size_t size = KnownWordAtStart(rest)) {
      parts.emplace_back(rest.substr(0, size));
      rest.remove_prefix(size);
    }
    if (rest.empty() && !word.empty()) continue;
    parts.resize(first);
    parts.push_back(word);
  }
  return parts;
}

bool Holds(std::string_view word, std::string_view part) { return word.find(part) != kNpos; }

bool IsSecretWord(const std::vector<std::string>& words, std::size_t index) {
  const std::string_view word = words[index];
  // With nothing before them, these are any key at all and the working directory.
  if (index == 0 && (word == "KEY" || word == "KEYS" || (word == "PWD" && words.size() == 1))) {
    return false;
  }
  if (IsIn(kOrdinaryWords, word)) return false;
  return std::any_of(std::begin(kSecretAnywhere), std::end(kSecretAnywhere),
                     [word](std::string_view part) { return Holds(word, part); }) ||
         std::any_of(std::begin(kSecretEndings), std::end(kSecretEndings),
                     [word](std::string_view ending) { return word.ends_with(ending); }) ||
         (index > 0 && word.starts_with("KEY")) || IsIn(kSecretWords, word) ||
         (index + 1 == words.size() && IsIn(kSecretLastWords, word));
}

// Whether it has what may be a generated token, even if only as a segment of a path.
bool HasOpaqueRun(std::string_view value) {
  constexpr std::size_t kShortest = 20;
  const bool is_path = value.find_first_of("/\\") != kNpos;
  const auto in_run = [is_path](char c) { return IsAlnum(c) || (!is_path && IsOneOf(c, "-_")); };
  for (std::size_t pos = 0; pos < value.size(); ++pos) {
    const std::string_view run = Slice(value, pos, SkipWhile(value, pos, in_run));
    if (run.size() >= kShortest && std::any_of(run.begin(), run.end(), IsDigit)) return true;
    pos += run.size();
  }
  return false;
}

// "1000", "15m" or "7 days".
bool IsQuantity(std::string_view value) {
  const std::size_t digits = SkipWhile(value, 0, [](char c) { return IsDigit(c) || c == '.'; });
  const std::string_view unit = Trim(value.substr(digits), IsBlank);
  return digits > 0 && digits <= 10 && unit.size() <= 7 &&
         std::all_of(unit.begin(), unit.end(), IsAlpha);
}

// A name's words, and the last of them that means a secret.
class Name {
 public:
  Name(std::string_view key, bool at_case_changes)
      : words_(SplitCompounds(SplitWords(key, at_case_changes))) {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      if (IsSecretWord(words_, i)) secret_ = i;
    }
  }

  bool MentionsSecret() const { return secret_ != kNpos; }
  bool IsOnlyAboutIt(std::string_view value) const {
    return Describes(value) || Switches(value) || Measures(value);
  }
  bool MayBeASetting(std::string_view value) const {
    return MentionsSecret() && !WordsAfter().empty() && !IsPassword() && !HasOpaqueRun(value);
  }

 private:
  std::string_view SecretWord() const { return words_[secret_]; }
  std::span<const std::string> WordsAfter() const { return std::span(words_).subspan(secret_ + 1); }
  // A password can be any short word.
  bool IsPassword() const {
    return Holds(SecretWord(), "PASS") || Holds(SecretWord(), "PW") || SecretWord() == "SECRET";
  }

  bool Describes(std::string_view value) const {
    if (WordsAfter().empty() || HasOpaqueRun(value)) return false;
    const std::string_view last = words_.back();
    const std::string_view secret = SecretWord();
    if (IsIn(kQualities, last) || (secret == "AUTH" && IsIn(kAccounts, last))) return true;
    // To know one of these addresses is to have access.
    const bool address_is_secret = Holds(secret, "WEBHOOK") || secret.ends_with("DSN") ||
                                   (secret == "SECRET" && WordsAfter().size() == 1);
    if (!IsIn(kPlaces, last) && (!IsIn(kAddresses, last) || address_is_secret)) return false;
    // A password's place must look like one.
    return !IsPassword() || value.empty() || value.find_first_of("/\\.") != kNpos;
  }

  bool Switches(std::string_view value) const {
    const bool named_as_switch = AnyIsIn(kSwitches, words_);
    if (value.empty()) return named_as_switch;
    if (!IsIn(kSwitchValues, value)) return false;
    return named_as_switch || !WordsAfter().empty() || AnyIsIn(kActions, words_) ||
           (!IsPassword() && IsAlpha(value.front()));
  }

  // `MAX_TOKENS` counts something, but `MAX_PASSWORD` may be somebody's.
  bool Measures(std::string_view value) const {
    const bool is_counted = SecretWord() == "TOKENS" || SecretWord() == "KEYS";
    return (value.empty() || IsQuantity(value)) &&
           AnyIsIn(kMeasures, is_counted ? std::span(words_) : WordsAfter());
  }

  std::vector<std::string> words_;
  std::size_t secret_ = kNpos;
};

}  // namespace

bool NameSaysSecret(std::string_view key, std::string_view value) {
  if (!MayHoldSecretWord(key)) return false;
  // A private key that was pasted in its place is shorter.
  constexpr std::size_t kPublicKeySize = 66;
  if (IsPublicKeyName(key) && value.size() == kPublicKeySize && value.front() == '0') return false;
  // A case change may also stand inside a word, as in `WebHook`.
  for (const bool at_case_changes : {true, false}) {
    const Name name(key, at_case_changes);
    if (name.MentionsSecret()) return !name.IsOnlyAboutIt(value);
  }
  return false;
}

bool NameMayBeASetting(std::string_view key, std::string_view value) {
  return Name(key, true).MayBeASetting(value);
}

}  // namespace dotenv::secrecy
