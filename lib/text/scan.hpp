#pragma once

#include <bit>
#include <cstddef>
#include <string_view>

#include "text/chars.hpp"

#if defined(__SSE2__) || defined(_M_X64)
#define DOTENV_SCAN_SSE2
#include <emmintrin.h>
#endif

// The loops that see every byte of a file. Each takes 16 bytes at a time where the processor can,
// and leaves the tail to its twin in `portable`.
namespace dotenv::text {

/// What one pass over a file tells the stages after it.
struct Survey {
  std::size_t newlines = 0;
  std::size_t equals_signs = 0;
  std::size_t dollars = 0;
  bool plain = true;  ///< ASCII with no NUL and no carriage return

  friend bool operator==(const Survey&, const Survey&) = default;
};

namespace portable {

Survey SurveyText(std::string_view text);

template <char... Set>
std::size_t FindAny(std::string_view text, std::size_t pos) {
  return SkipWhile(text, pos, [](char c) { return ((c != Set) && ...); });
}

inline std::size_t SkipKeyChars(std::string_view text, std::size_t pos) {
  return SkipWhile(text, pos, IsKeyChar);
}

}  // namespace portable

Survey SurveyText(std::string_view text);

#ifdef DOTENV_SCAN_SSE2
namespace sse2 {

inline __m128i Load(const char* bytes) {
  return _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes));
}
inline __m128i Equal(__m128i bytes, char c) { return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(c)); }
inline __m128i Between(__m128i bytes, char first, char last) {
  return _mm_and_si128(_mm_cmpgt_epi8(bytes, _mm_set1_epi8(static_cast<char>(first - 1))),
                       _mm_cmplt_epi8(bytes, _mm_set1_epi8(static_cast<char>(last + 1))));
}
inline unsigned Mask(__m128i lanes) { return static_cast<unsigned>(_mm_movemask_epi8(lanes)); }

}  // namespace sse2
#endif

/// The first of `Set` at or after `pos`, or the text's size.
template <char... Set>
inline std::size_t FindAny(std::string_view text, std::size_t pos) {
#ifdef DOTENV_SCAN_SSE2
  for (; pos + 16 <= text.size(); pos += 16) {
    const __m128i bytes = sse2::Load(text.data() + pos);
    __m128i hits = _mm_setzero_si128();
    ((hits = _mm_or_si128(hits, sse2::Equal(bytes, Set))), ...);
    if (const unsigned mask = sse2::Mask(hits); mask != 0) {
      return pos + static_cast<std::size_t>(std::countr_zero(mask));
    }
  }
#endif
  return portable::FindAny<Set...>(text, pos);
}

/// The first byte at or after `pos` that is not `IsKeyChar`, or the text's size.
inline std::size_t SkipKeyChars(std::string_view text, std::size_t pos) {
#ifdef DOTENV_SCAN_SSE2
  for (; pos + 16 <= text.size(); pos += 16) {
    const __m128i bytes = sse2::Load(text.data() + pos);
    const __m128i letters = sse2::Between(_mm_or_si128(bytes, _mm_set1_epi8(0x20)), 'a', 'z');
    const __m128i digits_and_marks =
        _mm_andnot_si128(sse2::Equal(bytes, '/'), sse2::Between(bytes, '-', '9'));
    const __m128i key =
        _mm_or_si128(_mm_or_si128(letters, digits_and_marks), sse2::Equal(bytes, '_'));
    if (const unsigned mask = sse2::Mask(key) ^ 0xFFFFU; mask != 0) {
      return pos + static_cast<std::size_t>(std::countr_zero(mask));
    }
  }
#endif
  return portable::SkipKeyChars(text, pos);
}

}  // namespace dotenv::text
