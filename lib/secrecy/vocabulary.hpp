#pragma once

#include <string_view>

// The words of keys, in upper case. docs/diagnostics.md sums them up.
namespace dotenv::secrecy::vocabulary {

// These mean a secret wherever they stand in a word, at its end, as all of it, or as the last word.
constexpr std::string_view kSecretAnywhere[] = {
    "ACCESSKEY",  "ACCOUNTKEY", "APIKEY",   "AUTHORIZATION", "BEARER", "CREDENTIAL",
    "JWT",        "MNEMONIC",   "PASSCODE", "PASSPHRASE",    "PASSWD", "PASSWORD",
    "PRIVATEKEY", "SECRET",     "TOKEN",    "WEBHOOK"};
constexpr std::string_view kSecretEndings[] = {"AUTH", "CREDS", "DSN", "KEY", "KEYS",
                                               "PASS", "PSK",   "PW",  "PWD", "SALT"};
constexpr std::string_view kSecretWords[] = {"CRED", "JWK", "PAT", "PEPPER", "TOTP"};
constexpr std::string_view kSecretLastWords[] = {"COOKIE", "OTP", "PIN"};
// These only look so.
constexpr std::string_view kOrdinaryWords[] = {
    "BASALT",    "BYPASS",    "COMPASS",    "DONKEY",  "HOCKEY",   "HOTKEY",
    "HOTKEYS",   "JOCKEY",    "KEYBOARD",   "KEYCDN",  "KEYCLOAK", "KEYDB",
    "KEYMAP",    "KEYSPACE",  "KEYVAULT",   "KEYWORD", "KEYWORDS", "MISSKEY",
    "MONKEY",    "NEXTAUTH",  "OAUTH",      "OLDPWD",  "OVERPASS", "PASSWORDLESS",
    "SECRETARY", "TOKENIZER", "TOKENIZERS", "TURKEY",  "VALKEY",   "WHISKEY"};

// As the last word, these make the value a fact about a secret: where it is, or what it is like.
constexpr std::string_view kAddresses[] = {"ENDPOINT", "PATH", "URI", "URL"};
constexpr std::string_view kPlaces[] = {
    "AUDIENCE", "DIR",  "DIRECTORY", "DOMAIN",    "DRIVER", "FILE",   "FILENAME", "HOST",  "ISSUER",
    "NAME",     "PORT", "PROVIDER",  "PROVIDERS", "REALM",  "REGION", "SOCK",     "SOCKET"};
constexpr std::string_view kQualities[] = {"ALG",    "ALGO",     "ALGORITHM", "FORMAT", "METHOD",
                                           "MODE",   "POLICY",   "PREFIX",    "SCHEME", "SCOPE",
                                           "SCOPES", "STRATEGY", "TYPE",      "VERSION"};
// The same after AUTH, which also stands for logging in as a whole.
constexpr std::string_view kAccounts[] = {"EMAIL", "ID", "USER", "USERNAME"};

// These do so when the value is one of `kSwitchValues`.
constexpr std::string_view kSwitches[] = {
    "ALLOW", "CHECK", "DISABLE", "DISABLED", "ENABLE", "ENABLED", "FORCE", "HAS",   "HIDE",
    "IS",    "NO",    "REQUIRE", "REQUIRED", "SHOW",   "SKIP",    "USE",   "VERIFY"};
constexpr std::string_view kSwitchValues[] = {"0",  "1",   "DISABLED", "ENABLED", "FALSE",
                                              "NO", "OFF", "ON",       "TRUE",    "YES"};
// These do so when it is a quantity.
constexpr std::string_view kMeasures[] = {
    "AGE",      "ATTEMPTS",   "BITS",       "BUDGET",  "BYTES",    "CONTEXT", "COST",   "COUNT",
    "DAYS",     "DURATION",   "EXPIRATION", "EXPIRE",  "EXPIRES",  "EXPIRY",  "HOURS",  "INPUT",
    "INTERVAL", "ITERATIONS", "LEEWAY",     "LENGTH",  "LIFETIME", "LIMIT",   "MAX",    "MIN",
    "MINUTES",  "MS",         "NUM",        "OUTPUT",  "PER",      "RETRIES", "ROUNDS", "SECONDS",
    "SIZE",     "TIMEOUT",    "TTL",        "VALIDITY"};

}  // namespace dotenv::secrecy::vocabulary
