#include "text/escape.hpp"

#include "text/chars.hpp"
#include "text/number.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dotenv::text {
namespace {

// GitHub and Azure act on "##[" and "##vso[" anywhere in a log line.
bool NeedsEscape(std::string_view text, std::size_t pos, char32_t code) {
  if (code == '#') return HasAt(text, pos, "##[") || HasAt(text, pos, "##vso[");
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0x2028 || code == 0x2029 ||
         IsInvisible(code);
}

std::string_view ShortEscape(char32_t code) {
  return code == '\n' ? "\\n" : code == '\r' ? "\\r" : code == '\t' ? "\\t" : "";
}

}  // namespace

std::string Printable(std::string_view text) {
  const auto is_harmless = [](char c) { return c >= '$' && c <= '~' && c != ':'; };
  if (SkipWhile(text, 0, is_harmless) == text.size()) return std::string(text);

  // GitHub also acts on a line that starts with "::".
  const std::size_t first = SkipCharacters(text, 0, IsUnicodeSpace);
  std::string shown;
  shown.reserve(text.size());
  for (std::size_t pos = 0; pos < text.size();) {
    const auto [code, size] = CharacterAt(text, pos);
    if (!ShortEscape(code).empty()) {
      shown += ShortEscape(code);
    } else if (code == kInvalidCharacter || NeedsEscape(text, pos, code) ||
               (pos == first && HasAt(text, pos, "::"))) {
      shown +=
          size == 1 ? "\\x" + Hex(static_cast<unsigned char>(text[pos]), 2) : "\\u" + Hex(code, 4);
    } else {
      shown += text.substr(pos, size);
    }
    pos += size;
  }
  return shown;
}

std::string JsonString(std::string_view text) {
  std::string json = "\"";
  json.reserve(text.size() + 2);
  for (std::size_t pos = 0; pos < text.size();) {
    const auto [code, size] = CharacterAt(text, pos);
    if (code == kInvalidCharacter) {
      json += "\\uFFFD";
    } else if (!ShortEscape(code).empty()) {
      json += ShortEscape(code);
    } else if (NeedsEscape(text, pos, code)) {
      json += "\\u" + Hex(code, 4);
    } else {
      if (code == '"' || code == '\\') json += '\\';
      json += text.substr(pos, size);
    }
    pos += size;
  }
  return json += '"';
}

std::string ShellWord(std::string_view text) {
  return Concat({"'", ReplaceAll(text, "'", R"('"'"')"), "'"});
}

std::string WithBackslashes(std::string_view text, std::string_view before) {
  std::string escaped;
  for (const char c : text) escaped.append(IsOneOf(c, before) ? "\\" : "").append(1, c);
  return escaped;
}

std::string PercentEncode(std::string_view text, bool (*keep)(char)) {
  std::string encoded;
  for (const char c : text) {
    encoded += keep(c) ? std::string(1, c) : Concat({"%", Hex(static_cast<unsigned char>(c), 2)});
  }
  return encoded;
}

}  // namespace dotenv::text
