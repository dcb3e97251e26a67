#pragma once

#include <string_view>

#include "text/chars.hpp"

// Where dotenvx keeps its keys. All is inline, because the encryption library shares it.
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

/// Calls `visit` with each key of a list such as `"k1,k2"`, valid or not.
template <typename Visit>
void ForEachListedKey(std::string_view list, Visit visit) {
  text::ForEachPiece(list, ',', [&](std::string_view piece) {
    const auto key =
        text::Trim(piece, [](char c) { return text::IsSpace(c) || text::IsOneOf(c, "\"'`"); });
    if (!key.empty()) visit(key);
  });
}

/// Calls `visit` with the name and text of each private key in a key file. Unlike a parser it makes
/// no copy that would have to be wiped.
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
    if (!IsPrivateKeyName(name) || !IsOneOf(At(line, sign), "=:")) continue;
    ForEachListedKey(line.substr(sign + 1), [&](std::string_view key) { visit(name, key); });
  }
}

}  // namespace dotenv::secrecy
