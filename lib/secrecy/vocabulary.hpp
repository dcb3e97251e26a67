#pragma once

#include <algorithm>
#include <span>
#include <string_view>

#include "text/chars.hpp"

// The words of keys, in upper case. docs/diagnostics.md sums them up.
namespace dotenv::secrecy::vocabulary {

using List = std::span<const std::string_view>;

/// In any letter case.
inline bool IsIn(List list, std::string_view word) {
  return std::any_of(list.begin(), list.end(), [word](std::string_view each) {
    return text::EqualsIgnoringCase(each, word);
  });
}

// These mean a secret wherever they stand in a word, at its end, as all of it, or as the last word.
inline constexpr std::string_view kSecretAnywhere[] = {
    "ACCESSKEY",  "ACCOUNTKEY", "APIKEY",   "AUTHORIZATION", "BEARER", "CREDENTIAL",
    "JWT",        "MNEMONIC",   "PASSCODE", "PASSPHRASE",    "PASSWD", "PASSWORD",
    "PRIVATEKEY", "SECRET",     "TOKEN",    "WEBHOOK"};
inline constexpr std::string_view kSecretEndings[] = {"AUTH", "CREDS", "DSN", "KEY", "KEYS",
                                                      "PASS", "PSK",   "PW",  "PWD", "SALT"};
inline constexpr std::string_view kSecretWords[] = {"CRED", "JWK", "PAT", "PEPPER", "TOTP"};
inline constexpr std::string_view kSecretLastWords[] = {"COOKIE", "OTP", "PIN"};
// These only look so.
inline constexpr std::string_view kOrdinaryWords[] = {
    "BASALT",    "BYPASS",    "COMPASS",    "DONKEY",  "HOCKEY",   "HOTKEY",
    "HOTKEYS",   "JOCKEY",    "KEYBOARD",   "KEYCDN",  "KEYCLOAK", "KEYDB",
    "KEYMAP",    "KEYSPACE",  "KEYVAULT",   "KEYWORD", "KEYWORDS", "MISSKEY",
    "MONKEY",    "NEXTAUTH",  "OAUTH",      "OLDPWD",  "OVERPASS", "PASSWORDLESS",
    "SECRETARY", "TOKENIZER", "TOKENIZERS", "TURKEY",  "VALKEY",   "WHISKEY"};

// As the last word, these make the value a fact about a secret: where it is, or what it is like.
inline constexpr std::string_view kAddresses[] = {"ENDPOINT", "PATH", "URI", "URL"};
inline constexpr std::string_view kPlaces[] = {
    "AUDIENCE", "DIR",  "DIRECTORY", "DOMAIN",    "DRIVER", "FILE",   "FILENAME", "HOST",  "ISSUER",
    "NAME",     "PORT", "PROVIDER",  "PROVIDERS", "REALM",  "REGION", "SOCK",     "SOCKET"};
inline constexpr std::string_view kQualities[] = {
    "ALG",    "ALGO",   "ALGORITHM", "FORMAT", "METHOD",   "MODE", "POLICY",
    "PREFIX", "SCHEME", "SCOPE",     "SCOPES", "STRATEGY", "TYPE", "VERSION"};
// The same after AUTH, which also stands for logging in as a whole.
inline constexpr std::string_view kAccounts[] = {"EMAIL", "ID", "USER", "USERNAME"};

// These do so when the value is one of `kSwitchValues`.
inline constexpr std::string_view kSwitches[] = {
    "ALLOW", "CHECK", "DISABLE", "DISABLED", "ENABLE", "ENABLED", "FORCE", "HAS",   "HIDE",
    "IS",    "NO",    "REQUIRE", "REQUIRED", "SHOW",   "SKIP",    "USE",   "VERIFY"};
// These too, but they also name what a secret is for, so an empty value leaves the key secret.
inline constexpr std::string_view kActions[] = {"DEBUG", "GENERATE", "INCLUDE", "LOG",
                                                "MASK",  "PRINT",    "RANDOM",  "REDACT",
                                                "RESET", "ROTATE",   "SAVE",    "SEND"};
inline constexpr std::string_view kSwitchValues[] = {"0",  "1",   "DISABLED", "ENABLED", "FALSE",
                                                     "NO", "OFF", "ON",       "TRUE",    "YES"};
// These do so when it is a quantity.
inline constexpr std::string_view kMeasures[] = {
    "AGE",      "ATTEMPTS",   "BITS",       "BUDGET",  "BYTES",   "CONTEXT",  "COST",    "COUNT",
    "DAYS",     "DURATION",   "EXPIRATION", "EXPIRE",  "EXPIRES", "EXPIRY",   "HOURS",   "INPUT",
    "INTERVAL", "ITERATIONS", "LEEWAY",     "LEN",     "LENGTH",  "LIFETIME", "LIMIT",   "MAX",
    "MAXIMUM",  "MIN",        "MINIMUM",    "MINUTES", "MS",      "NUM",      "OUTPUT",  "PER",
    "RETRIES",  "ROUNDS",     "SECONDS",    "SIZE",    "TIMEOUT", "TTL",      "VALIDITY"};
// What is counted, in a name that runs its words together.
inline constexpr std::string_view kCountedThings[] = {"CHAR",   "CHARACTERS", "CHARS",
                                                      "DIGITS", "KEYS",       "TOKENS"};

}  // namespace dotenv::secrecy::vocabulary
