#include "text/encoding.hpp"

#include <algorithm>
#include <iterator>

#include "text/chars.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::text {
namespace {

using namespace std::string_view_literals;

constexpr char kUndecodable = '\xFF';

struct EncodingInfo {
  Encoding encoding;
  std::string_view names;  // separated by spaces; the first is for messages
  std::string_view mark;
  std::size_t unit_size;
  bool big_endian;
};

// UTF-32LE stands before UTF-16LE because its mark starts with the other's.
constexpr EncodingInfo kEncodings[] = {
    {.encoding = Encoding::kUtf8,
     .names = "UTF-8 windows-65001",
     .mark = kByteOrderMark,
     .unit_size = 1,
     .big_endian = false},
    {.encoding = Encoding::kUtf32Le,
     .names = "UTF-32LE windows-12000",
     .mark = "\xFF\xFE\0\0"sv,
     .unit_size = 4,
     .big_endian = false},
    {.encoding = Encoding::kUtf32Be,
     .names = "UTF-32BE windows-12001",
     .mark = "\0\0\xFE\xFF"sv,
     .unit_size = 4,
     .big_endian = true},
    {.encoding = Encoding::kUtf16Le,
     .names = "UTF-16LE windows-1200",
     .mark = "\xFF\xFE",
     .unit_size = 2,
     .big_endian = false},
    {.encoding = Encoding::kUtf16Be,
     .names = "UTF-16BE windows-1201",
     .mark = "\xFE\xFF",
     .unit_size = 2,
     .big_endian = true},
    {.encoding = Encoding::kAscii,
     .names = "ASCII US-ASCII windows-20127",
     .mark = "",
     .unit_size = 1,
     .big_endian = false},
    {.encoding = Encoding::kLatin1,
     .names = "ISO-8859-1 Latin1 windows-28591 cp819",
     .mark = "",
     .unit_size = 1,
     .big_endian = false},
    {.encoding = Encoding::kWindows1252,
     .names = "Windows-1252 cp1252",
     .mark = "",
     .unit_size = 1,
     .big_endian = false},
    {.encoding = Encoding::kAuto, .names = "auto", .mark = "", .unit_size = 1, .big_endian = false},
};

// The bytes 0x80 to 0x9F; 0 where the code page has no character.
constexpr char16_t kWindows1252[32] = {
    0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0,      0x017D, 0,      0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178};

const EncodingInfo& InfoOf(Encoding encoding) {
  return *std::find_if(std::begin(kEncodings), std::end(kEncodings) - 1,
                       [encoding](const EncodingInfo& info) { return info.encoding == encoding; });
}

// UTF-16 text that is mostly ASCII has its NULs on one side of the byte pairs.
Encoding GuessFromNuls(std::string_view bytes) {
  const std::string_view sample = bytes.substr(0, 256);
  if (bytes.size() % 2 != 0 || sample.size() < 4 || sample.find('\0') == kNpos) {
    return Encoding::kUtf8;
  }
  std::size_t nuls[2] = {0, 0};
  for (std::size_t i = 0; i < sample.size(); ++i) nuls[i % 2] += sample[i] == '\0' ? 1U : 0U;
  const auto dominates = [&](std::size_t many, std::size_t few) {
    return many >= 2 && many * 5 >= sample.size() && few * 8 < many;
  };
  if (dominates(nuls[1], nuls[0])) return Encoding::kUtf16Le;
  return dominates(nuls[0], nuls[1]) ? Encoding::kUtf16Be : Encoding::kUtf8;
}

char32_t ReadUnit(std::string_view bytes, std::size_t pos, const EncodingInfo& info) {
  if (pos + info.unit_size > bytes.size()) return kInvalidCharacter;
  char32_t unit = 0;
  for (std::size_t i = 0; i < info.unit_size; ++i) {
    const std::size_t index = info.big_endian ? i : info.unit_size - 1 - i;
    unit = unit << 8 | static_cast<unsigned char>(bytes[pos + index]);
  }
  return unit;
}

void WriteUnit(std::string& out, char32_t unit, const EncodingInfo& info) {
  for (std::size_t i = 0; i < info.unit_size; ++i) {
    const std::size_t index = info.big_endian ? info.unit_size - 1 - i : i;
    out += static_cast<char>(unit >> (8 * index));
  }
}

char32_t FromCodePage(char32_t byte, Encoding encoding) {
  if (byte < 0x80) return byte;
  if (encoding == Encoding::kAscii) return kInvalidCharacter;
  if (encoding == Encoding::kLatin1 || byte >= 0xA0) return byte;
  const auto code = static_cast<char32_t>(kWindows1252[byte - 0x80]);
  return code != 0 ? code : kInvalidCharacter;
}

char32_t ToCodePage(char32_t code, Encoding encoding) {
  if (code < 0x100 && FromCodePage(code, encoding) == code) return code;
  for (char32_t byte = 0x80; byte < 0xA0; ++byte) {
    if (FromCodePage(byte, encoding) == code) return byte;
  }
  return kInvalidCharacter;
}

std::size_t SkipMarks(std::string_view text, std::size_t pos, LineEndings endings) {
  const bool starts_line = pos == 0 || (endings != LineEndings::kNoLines &&
                                        (text[pos - 1] == '\n' || text[pos - 1] == '\r'));
  while (starts_line && HasAt(text, pos, kByteOrderMark)) pos += kByteOrderMark.size();
  return pos;
}

bool IsDroppedCr(std::string_view text, std::size_t pos, LineEndings endings) {
  if (At(text, pos) != '\r') return false;
  const bool joins = endings == LineEndings::kCrLf || endings == LineEndings::kAnyCr;
  return endings == LineEndings::kDropCr || (joins && At(text, pos + 1) == '\n');
}

std::string WithoutMarks(std::string_view name) {
  std::string bare = ToUpper(name);
  std::erase_if(bare, [](char c) { return c == '-' || c == '_'; });
  return bare;
}

}  // namespace

Encoding DetectEncoding(std::string_view bytes, Encoding requested) {
  for (const EncodingInfo& info : kEncodings) {
    if (!info.mark.empty() && bytes.starts_with(info.mark)) return info.encoding;
  }
  return requested == Encoding::kAuto ? GuessFromNuls(bytes) : requested;
}

std::string Decode(std::string bytes, Encoding encoding) {
  if (encoding == Encoding::kUtf8) return bytes;
  const EncodingInfo& info = InfoOf(encoding);
  std::string text;
  text.reserve(bytes.size() / info.unit_size);
  for (std::size_t pos = 0; pos < bytes.size(); pos += info.unit_size) {
    char32_t code = ReadUnit(bytes, pos, info);
    if (info.unit_size == 1) {
      code = FromCodePage(code, encoding);
    } else if (info.unit_size == 2 && IsHighSurrogate(code) &&
               IsLowSurrogate(ReadUnit(bytes, pos + 2, info))) {
      pos += 2;
      code = JoinSurrogates(code, ReadUnit(bytes, pos, info));
    }
    if (IsScalarValue(code)) {
      AppendUtf8(text, code);
    } else {
      text += kUndecodable;
    }
  }
  return text;
}

std::optional<std::string> Encode(std::string_view text, Encoding encoding) {
  if (encoding == Encoding::kUtf8) return std::string(text);
  const EncodingInfo& info = InfoOf(encoding);
  std::string bytes;
  for (std::size_t pos = 0; pos < text.size();) {
    const Character next = CharacterAt(text, pos);
    pos += next.size;
    char32_t code = next.code;
    if (code != kInvalidCharacter && info.unit_size == 1) code = ToCodePage(code, encoding);
    if (code == kInvalidCharacter) return std::nullopt;
    if (info.unit_size == 2 && code > 0xFFFF) {
      WriteUnit(bytes, 0xD800 + ((code - 0x10000) >> 10), info);
      code = 0xDC00 + (code & 0x3FF);
    }
    WriteUnit(bytes, code, info);
  }
  return bytes;
}

Error UndecodableError() {
  return {.message = "Invalid UTF-8, or a byte that the file's encoding lacks",
          .hint =
              "save the file as UTF-8; --encoding windows-1252 reads it as it is, but is right "
              "only for Western European text"};
}

std::string_view EncodingName(Encoding encoding) {
  const std::string_view names = InfoOf(encoding).names;
  return names.substr(0, names.find(' '));
}

std::string Normalize(std::string_view text, LineEndings endings) {
  std::string normalized;
  normalized.reserve(text.size());
  for (std::size_t pos = 0; pos < text.size();) {
    pos = SkipMarks(text, pos, endings);
    const std::size_t end = FindAny<'\n', '\r'>(text, pos);
    normalized += Slice(text, pos, end);
    if (end < text.size() && !IsDroppedCr(text, end, endings)) {
      normalized += endings == LineEndings::kAnyCr ? '\n' : text[end];
    }
    pos = end + 1;
  }
  return normalized;
}

std::string DecodeLines(std::string bytes, Encoding requested) {
  const Encoding encoding = DetectEncoding(bytes, requested);
  return Normalize(Decode(std::move(bytes), encoding), LineEndings::kAnyCr);
}

std::size_t OffsetMap::Original(std::size_t offset) {
  original_ = SkipMarks(text_, original_, endings_);
  while (normalized_ < offset && original_ < text_.size()) {
    if (!IsDroppedCr(text_, original_, endings_)) ++normalized_;
    original_ = SkipMarks(text_, original_ + 1, endings_);
  }
  return original_;
}

}  // namespace dotenv::text

std::optional<dotenv::Encoding> dotenv::ParseEncoding(std::string_view name) {
  const std::string wanted = text::WithoutMarks(name);
  std::optional<Encoding> found;
  for (const auto& info : text::kEncodings) {
    text::ForEachPiece(info.names, ' ', [&](std::string_view alias) {
      if (text::WithoutMarks(alias) == wanted) found = info.encoding;
    });
  }
  return found;
}
