#include "text/unicode.hpp"

#include <algorithm>
#include <span>

#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::text {
namespace {

struct Range {
  char32_t first;
  char32_t last;
};

struct CaseRun {
  char32_t first;
  char32_t last;
  char32_t stride;
  int delta;
};

#include "text/unicode_tables.inc"

template <typename Row>
const Row* RowWith(std::span<const Row> table, char32_t code) {
  const auto row = std::partition_point(table.begin(), table.end(),
                                        [code](const Row& each) { return each.last < code; });
  return row != table.end() && row->first <= code ? &*row : nullptr;
}

std::string MapCase(std::string_view text, const CaseRun& ascii, std::span<const CaseRun> others) {
  std::string mapped;
  mapped.reserve(text.size());
  for (std::size_t pos = 0; pos < text.size();) {
    const auto [code, size] = CharacterAt(text, pos);
    const CaseRun* run = RowWith(code < 0x80 ? std::span<const CaseRun>(&ascii, 1) : others, code);
    if (run != nullptr && (code - run->first) % run->stride == 0) {
      AppendUtf8(mapped, static_cast<char32_t>(static_cast<int>(code) + run->delta));
    } else {
      mapped += text.substr(pos, size);
    }
    pos += size;
  }
  return mapped;
}

}  // namespace

bool IsLetterOrNumber(char32_t c) {
  if (c < 0x80) return IsAlnum(static_cast<char>(c));
  return RowWith<Range>(kLettersAndNumbers, c) != nullptr;
}

std::string UpperCase(std::string_view text) {
  return MapCase(text, {'a', 'z', 1, 'A' - 'a'}, kToUpper);
}

std::string LowerCase(std::string_view text) {
  return MapCase(text, {'A', 'Z', 1, 'a' - 'A'}, kToLower);
}

}  // namespace dotenv::text
