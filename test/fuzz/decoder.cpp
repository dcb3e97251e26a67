// Decoding, line endings, and the converters of typed values.

#include "target.hpp"
#include "text/encoding.hpp"
#include "text/escape.hpp"
#include "text/scan.hpp"
#include "text/unicode.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dotenv;
  using fuzz::Require;
  const fuzz::Input input(data, size);
  const Encoding encoding =
      text::DetectEncoding(input.text, static_cast<Encoding>(input.choice % 9));
  const std::string decoded = text::Decode(std::string(input.text), encoding);
  const bool valid = text::FindInvalidUtf8(decoded) == std::string::npos;
  Require(!valid || text::Encode(decoded, encoding) == input.text, "decoding loses nothing");
  Require(text::SurveyText(decoded) == text::portable::SurveyText(decoded), "both surveys agree");
  Require(text::CountCharacters(text::UpperCase(decoded)) == text::CountCharacters(decoded),
          "case maps one to one");
  fuzz::RequireInert(text::Printable(decoded) + text::JsonString(decoded));

  const auto endings = static_cast<text::LineEndings>(input.choice / 9 % 5);
  const std::string normalized = text::Normalize(decoded, endings);
  const std::size_t middle = normalized.size() / 2;
  const std::size_t original = text::OffsetMap(decoded, endings).Original(middle);
  Require(middle >= normalized.size() || decoded[original] == normalized[middle] ||
              decoded[original] == '\r',
          "an offset maps to the same character");

  static_cast<void>(Converter<std::vector<std::chrono::milliseconds>>::Convert({decoded}));
  static_cast<void>(Converter<ByteSize>::Convert({decoded}));
  static_cast<void>(Converter<float>::Convert({decoded}));
  return 0;
}
