#pragma once

#include <algorithm>
#include <string_view>

#include "secrecy/vocabulary.hpp"
#include "text/chars.hpp"

// Texts that a mask would also hit where they are not the secret.
namespace dotenv::redact {

/// Blanks and empty text count too.
inline bool IsPunctuation(std::string_view value) {
  return std::none_of(value.begin(), value.end(),
                      [](char c) { return text::IsAlnum(c) || !text::IsAscii(c); });
}

/// It says only whether there is something, as `true` and `null` do.
inline bool IsYesOrNo(std::string_view value) {
  using namespace secrecy::vocabulary;
  constexpr std::string_view kAnswers[] = {"nil",      "none",     "null",
                                           "optional", "required", "undefined"};
  return IsIn(kSwitchValues, value) || IsIn(kAnswers, value);
}

/// A word that logs are full of, or a number as small as a port's.
inline bool IsCommon(std::string_view value) {
  constexpr std::string_view kWords[] = {
      "0.0.0.0", "127.0.0.1", "admin",    "basic",       "bearer",  "changeme", "database",
      "debug",   "default",   "demo",     "development", "docker",  "dummy",    "elastic",
      "error",   "example",   "guest",    "http",        "https",   "info",     "json",
      "local",   "localhost", "main",     "master",      "minio",   "mongo",    "mysql",
      "name",    "pass",      "password", "postgres",    "private", "prod",     "production",
      "public",  "rabbitmq",  "redis",    "root",        "secret",  "staging",  "test",
      "testing", "todo",      "token",    "unset",       "user",    "warn",     "warning"};
  return IsYesOrNo(value) || secrecy::vocabulary::IsIn(kWords, value) ||
         (value.size() <= 5 && std::all_of(value.begin(), value.end(), text::IsDigit));
}

}  // namespace dotenv::redact
