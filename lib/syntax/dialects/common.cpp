#include "syntax/dialects/common.hpp"

namespace dotenv::syntax {

using namespace text;

std::size_t SkipCaselessName(std::string_view text, std::size_t pos) {
  return SkipCharacters(text, pos, [](char32_t c) {
    return c < 0x80 ? IsNameChar(static_cast<char>(c)) : c == 0x17F || c == 0x212A;
  });
}

std::size_t FindUnescapedQuote(std::string_view source, std::size_t open) {
  std::size_t pos = source.find(source[open], open + 1);
  while (pos != kNpos && source[pos - 1] == '\\') pos = source.find(source[open], pos + 1);
  return pos;
}

std::string UnescapeAllButDollar(std::string_view value) {
  std::string plain;
  plain.reserve(value.size());
  for (std::size_t pos = 0; pos < value.size(); ++pos) {
    if (value[pos] == '\\' && pos + 1 < value.size() && value[pos + 1] != '$') ++pos;
    plain += value[pos];
  }
  return plain;
}

std::size_t DollarLocator::Locate(std::size_t pos) {
  while (true) {
    source_pos_ = FindOrEnd(source_, '$', source_pos_);
    value_pos_ = FindOrEnd(value_, '$', value_pos_);
    if (source_pos_ == source_.size()) return fallback_;
    if (value_pos_ >= pos) return source_pos_;
    const bool doubled =
        escapes_double && source_[source_pos_ - 1] == '\\' && At(value_, value_pos_ + 1) == '$';
    value_pos_ += doubled ? 2 : 1;
    ++source_pos_;
  }
}

}  // namespace dotenv::syntax
