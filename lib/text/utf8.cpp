#include "text/utf8.hpp"

#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::text {

Character CharacterAt(std::string_view text, std::size_t pos) {
  const auto lead = static_cast<unsigned char>(text[pos]);
  if (lead < 0x80) return {lead, 1};
  constexpr Character kInvalid{kInvalidCharacter, 1};
  if (lead < 0xC2 || lead > 0xF4) return kInvalid;

  const std::size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  char32_t code = lead & (0x7FU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    const char byte = At(text, pos + i);
    if (!IsContinuationByte(byte)) return kInvalid;
    code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr char32_t kSmallestOfSize[] = {0, 0, 0x80, 0x800, 0x10000};
  if (code < kSmallestOfSize[size] || !IsScalarValue(code)) return kInvalid;
  return {code, size};
}

Character LastCharacter(std::string_view text) {
  std::size_t size = 1;
  while (size < 4 && size < text.size() && IsContinuationByte(text[text.size() - size])) ++size;
  const Character last = CharacterAt(text, text.size() - size);
  return last.size == size ? last : Character{kInvalidCharacter, 1};
}

void AppendUtf8(std::string& out, char32_t code) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>((0xFF80U >> trailing) | (code >> (6 * trailing)));
  for (int i = trailing - 1; i >= 0; --i) {
    out += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
  }
}

std::size_t FindInvalidUtf8(std::string_view text) {
  const std::size_t pos =
      SkipCharacters(text, 0, [](char32_t code) { return code != kInvalidCharacter; });
  return pos == text.size() ? kNpos : pos;
}

std::string RepairUtf8(std::string_view text) {
  std::string repaired;
  for (std::size_t bad = FindInvalidUtf8(text); bad != kNpos; bad = FindInvalidUtf8(text)) {
    repaired.append(text.substr(0, bad)).append("\xEF\xBF\xBD");
    text.remove_prefix(bad + 1);
  }
  return repaired.append(text);
}

std::size_t CountCharacters(std::string_view text) {
  return text.size() -
         static_cast<std::size_t>(std::count_if(text.begin(), text.end(), IsContinuationByte));
}

std::string CodePointName(char32_t code) { return "U+" + Hex(code, 4); }

std::string Abbreviate(std::string_view text, std::size_t max_size) {
  if (text.size() <= max_size) return std::string(text);
  while (max_size > 0 && IsContinuationByte(text[max_size])) --max_size;
  return Concat({text.substr(0, max_size), "…"});
}

}  // namespace dotenv::text
