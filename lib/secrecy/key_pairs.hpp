#pragma once

#include <string>
#include <string_view>

#include "host/path.hpp"
#include "text/chars.hpp"

// Where dotenvx and SOPS keep their keys. All is inline, because the encryption library shares it.
namespace dotenv::secrecy {

inline constexpr std::string_view kPublicKeyPrefix = "DOTENV_PUBLIC_KEY";
inline constexpr std::string_view kPrivateKeyPrefix = "DOTENV_PRIVATE_KEY";
inline constexpr std::string_view kKeyFileName = ".env.keys";

constexpr bool IsPublicKeyName(std::string_view name) { return name.starts_with(kPublicKeyPrefix); }
constexpr bool IsPrivateKeyName(std::string_view name) {
  return text::StartsWith(name, kPrivateKeyPrefix, true);
}
constexpr bool HoldsDecryptionKey(std::string_view name) {
  return IsPrivateKeyName(name) || text::EqualsIgnoringCase(name, "SOPS_AGE_KEY");
}

constexpr bool IsHex(std::string_view key) {
  return key.find_first_not_of("0123456789abcdefABCDEF") == text::kNpos;
}

/// Copies and backups count too.
constexpr bool IsKeyFileName(std::string_view name) {
  return text::StartsWith(name, kKeyFileName, true);
}

inline std::string KeyFileBeside(std::string_view file) {
  const std::size_t name_begin = file.rfind(host::kNativePaths.Separator()) + 1;
  return text::Concat({file.substr(0, name_begin), kKeyFileName});
}

/// Calls `visit` with each key of a list such as `"k1,k2"`, valid or not.
template <typename Visit>
void ForEachListedKey(std::string_view list, Visit visit) {
  text::ForEachPiece(list, ',', [&](std::string_view piece) {
    const auto key =
        text::Trim(piece, [](char c) { return text::IsSpace(c) || text::IsOneOf(c, "\"'`"); });
    if (!key.empty()) visit(key);
  });
}

/// Calls `visit` with the name and text of each of dotenvx's keys in a key file. A line may also
/// have keys alone, which get an empty name. Unlike a parser it makes no copy that must be wiped.
template <typename Visit>
void ForEachPrivateKey(std::string_view file, Visit visit) {
  using namespace text;
  for (std::size_t pos = 0; pos < file.size(); ++pos) {
    std::string_view line =
        Slice(file, pos, std::min(file.find_first_of("\r\n", pos), file.size()));
    pos += line.size();
    line = Trim(line.substr(0, line.find_first_of("#;")),
                [](char c) { return IsSpace(c) || !IsAscii(c); });
    if (line.starts_with("export")) line = Trim(line.substr(6), IsBlank);
    const std::string_view name = line.substr(0, SkipWhile(line, 0, IsKeyChar));
    const std::size_t sign = SkipWhile(line, name.size(), IsBlank);
    const bool is_named = IsPrivateKeyName(name) && IsOneOf(At(line, sign), "=:");
    ForEachListedKey(is_named ? line.substr(sign + 1) : line, [&](std::string_view key) {
      if (is_named || (IsHex(key) && key.size() >= 32)) visit(is_named ? name : "", key);
    });
  }
}

/// Calls `visit` with each word outside a comment that may be one of age's keys, valid or not.
template <typename Visit>
void ForEachAgeKey(std::string_view list, Visit visit) {
  for (std::size_t pos = 0; pos < list.size(); ++pos) {
    if (list[pos] == '#') pos = text::LineEnd(list, pos);
    const std::string_view word =
        text::Slice(list, pos, text::SkipWhile(list, pos, text::IsKeyChar));
    pos += word.size();
    if (text::StartsWith(word, "age", true)) visit(word);
  }
}

/// Calls `visit` with each private key of either kind.
template <typename Visit>
void ForEachDecryptionKey(std::string_view text, Visit visit) {
  ForEachPrivateKey(text, [&](std::string_view /*name*/, std::string_view key) { visit(key); });
  ForEachAgeKey(text, [&](std::string_view word) {
    if (text::StartsWith(word, "age-secret-key-", true)) visit(word);
  });
}

/// People paste the key itself where its file's name belongs, and that must not be shown as a path.
inline bool IsKeyRatherThanPath(std::string_view value) {
  bool has_key = value.size() >= 56 && value.find_first_of("/\\.") == text::kNpos;
  ForEachDecryptionKey(value, [&](std::string_view /*key*/) { has_key = true; });
  return has_key;
}

/// Whether a variable or a key of this name and value says where a key file is.
inline bool NamesKeyFile(std::string_view name, std::string_view value) {
  constexpr std::string_view kSuffix = "_FILE";
  return text::EndsWith(name, kSuffix, true) &&
         HoldsDecryptionKey(name.substr(0, name.size() - kSuffix.size())) && !value.empty() &&
         !IsKeyRatherThanPath(value);
}

}  // namespace dotenv::secrecy
