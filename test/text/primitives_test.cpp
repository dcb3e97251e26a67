#include <random>

#include "support/sandbox.hpp"
#include "text/escape.hpp"
#include "text/number.hpp"
#include "text/position.hpp"
#include "text/scan.hpp"
#include "text/spelling.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(primitives, Sandbox)

using namespace text;

BOOST_AUTO_TEST_CASE(VectorScansAgreeWithPortableOnes) {
  std::mt19937 random(7);
  for (int round = 0; round < 2000; ++round) {
    std::string bytes(round % 100 == 0 ? 9000 : random() % 70, 'a');
    const bool any_byte = round % 2 == 0;
    for (char& c : bytes) {
      if (random() % 8 == 0)
        c = any_byte ? static_cast<char>(random()) : "\n=$_.-/9Z@[`{"[random() % 13];
    }
    const std::size_t pos = random() % (bytes.size() + 1);
    BOOST_REQUIRE(SurveyText(bytes) == portable::SurveyText(bytes));
    BOOST_REQUIRE_EQUAL(SkipKeyChars(bytes, pos), portable::SkipKeyChars(bytes, pos));
    BOOST_REQUIRE_EQUAL((FindAny<'\n', '$'>(bytes, pos)),
                        (portable::FindAny<'\n', '$'>(bytes, pos)));
  }
  BOOST_TEST(SurveyText(std::string(10'000, '\n')).newlines == 10'000U);
}

BOOST_AUTO_TEST_CASE(Utf8RefusesOverlongFormsAndSurrogates) {
  BOOST_TEST(FindInvalidUtf8("a\xC5\x82\xE2\x82\xAC\xF0\x9F\x9A\x80") == kNpos);
  for (const char* bad :
       {"\xC0\x80", "\xE0\x80\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82", "\x80"}) {
    BOOST_TEST(FindInvalidUtf8(bad) == 0U);
  }
  BOOST_TEST(Abbreviate("aéé", 2) == "a…");
}

BOOST_AUTO_TEST_CASE(CaseMapsOneToOne) {
  BOOST_TEST(UpperCase("straße ÿ ǆ 𐐨 \xFF") == "STRAßE Ÿ Ǆ 𐐀 \xFF");
  BOOST_TEST(LowerCase("İ Σ Ā ā Ж") == "i σ ā ā ж");
}

BOOST_AUTO_TEST_CASE(PositionsCountCharactersFarIntoAFile) {
  const std::string text =
      Concat({std::string(300, 'x'), std::string(201, '\n'), "żó", std::string(300, 'y')});
  const PositionIndex index;
  BOOST_TEST(index.At(text, 299).column == 300);
  BOOST_TEST(index.At(text, text.size()).line == 202);
  BOOST_TEST(index.At(text, text.size()).column == 303);
}

BOOST_AUTO_TEST_CASE(EscapesKeepTextText) {
  BOOST_TEST(Printable("a\n\x1B[2J\xFF\xC2\x9B\xE2\x80\x8B é") ==
             R"(a\n\x1B[2J\xFF\u009B\u200B é)");
  BOOST_TEST(Printable(" ::error::x ##[error]") == R"( \x3A:error::x \x23#[error])");
  BOOST_TEST(JsonString("\"\\\n\x01\xFF") == R"("\"\\\n\u0001\uFFFD")");
}

BOOST_AUTO_TEST_CASE(NearestSpellingNeedsToBeNear) {
  const std::vector<std::string_view> keys{"DATABASE_URL", "PORT", "HOST"};
  BOOST_TEST(NearestSpelling("DATABSE_URL", keys) == "DATABASE_URL");
  BOOST_TEST(NearestSpelling("prot", keys) == "PORT");
  BOOST_TEST(NearestSpelling("REGION", keys) == "");
}

BOOST_AUTO_TEST_CASE(DoublesReadAndPrintAlikeWithEveryStandardLibrary) {
  for (const std::string exact :
       {"0.1", "-2.5", "100", "1e+05", "123456", "0.001", "1e-04", "0.30000000000000004",
        "1234567890123456774144", "1e+22", "1.7976931348623157e+308", "5e-324"}) {
    BOOST_TEST(text::FormatExactDouble(text::ParseDouble(exact).value()) == exact);
  }
  BOOST_TEST(text::FormatDouble(0.1 + 0.2) == "0.3");
  BOOST_TEST(text::FormatDouble(1e15) == "1e+15");
  BOOST_TEST(!text::ParseDouble("1e999"));
  BOOST_TEST(!text::ParseDouble("1e-999"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
