#include "text/scan.hpp"

namespace dotenv::text {

Survey portable::SurveyText(std::string_view text) {
  Survey survey;
  unsigned unusual = 0;
  for (const char c : text) {
    survey.newlines += c == '\n' ? 1 : 0;
    survey.equals_signs += c == '=' ? 1 : 0;
    survey.dollars += c == '$' ? 1 : 0;
    unusual |= c == '\0' || c == '\r' || !IsAscii(c) ? 1U : 0U;
  }
  survey.plain = unusual == 0;
  return survey;
}

#ifdef DOTENV_SCAN_SSE2
namespace {

std::size_t SumLanes(__m128i counts) {
  const __m128i halves = _mm_sad_epu8(counts, _mm_setzero_si128());
  return static_cast<std::size_t>(_mm_cvtsi128_si32(halves)) +
         static_cast<std::size_t>(_mm_cvtsi128_si32(_mm_srli_si128(halves, 8)));
}

}  // namespace

Survey SurveyText(std::string_view text) {
  const std::size_t whole = text.size() / 16 * 16;
  Survey survey = portable::SurveyText(text.substr(whole));
  __m128i unusual = _mm_setzero_si128();
  for (std::size_t pos = 0; pos < whole;) {
    // A lane counts to 255 at most.
    const std::size_t end = std::min(whole, pos + std::size_t{255} * 16);
    __m128i newlines = _mm_setzero_si128();
    __m128i equals_signs = newlines;
    __m128i dollars = newlines;
    for (; pos < end; pos += 16) {
      const __m128i bytes = sse2::Load(text.data() + pos);
      newlines = _mm_sub_epi8(newlines, sse2::Equal(bytes, '\n'));
      equals_signs = _mm_sub_epi8(equals_signs, sse2::Equal(bytes, '='));
      dollars = _mm_sub_epi8(dollars, sse2::Equal(bytes, '$'));
      const __m128i nul_or_high = _mm_cmplt_epi8(bytes, _mm_set1_epi8(1));
      unusual = _mm_or_si128(unusual, _mm_or_si128(nul_or_high, sse2::Equal(bytes, '\r')));
    }
    survey.newlines += SumLanes(newlines);
    survey.equals_signs += SumLanes(equals_signs);
    survey.dollars += SumLanes(dollars);
  }
  survey.plain = survey.plain && sse2::Mask(unusual) == 0;
  return survey;
}
#else
Survey SurveyText(std::string_view text) { return portable::SurveyText(text); }
#endif

}  // namespace dotenv::text
