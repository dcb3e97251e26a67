#include "support/sandbox.hpp"
#include "text/encoding.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(encodings, Sandbox)

using namespace std::string_literals;

BOOST_AUTO_TEST_CASE(UnicodeEncodingsReadAlikeInEveryDialect) {
  for (const Encoding encoding : {Encoding::kUtf8, Encoding::kUtf16Le, Encoding::kUtf16Be,
                                  Encoding::kUtf32Le, Encoding::kUtf32Be}) {
    const std::string plain = text::Encode("A=ü🚀\nB=2\n", encoding).value_or("");
    const std::string marked = text::Encode("\xEF\xBB\xBF", encoding).value_or("") + plain;
    for (const Dialect dialect : AllDialects()) {
      if (dialect == Dialect::kBinary) continue;
      BOOST_TEST(Values(Parse(marked, {.dialect = dialect})) == "A=ü🚀|B=2");
      BOOST_TEST(Values(Parse(plain, {.dialect = dialect, .encoding = encoding})) == "A=ü🚀|B=2");
    }
  }
}

BOOST_AUTO_TEST_CASE(BytesAsPeopleSaveThem) {
  CheckRows(*this, {
                       {"A\0=\0"
                        "1\0\n\0"s,
                        "A=1"},
                       {"\0A\0=\0"
                        "1\0\n"s,
                        "A=1"},
                       {"A=1\r\nB=2\rC=3", "A=1|B=2|C=3"},
                       {"A=1\n\xEF\xBB\xBF"
                        "B=2\n",
                        "A=1|B=2"},
                       {"# gr\xF6\xDF"
                        "e\nA=1 # \xFC\n",
                        "A=1"},
                       {"A=Z\xFCrich\nB=2\n", "B=2", "parse!@1:4"},
                       {"\xFC=1\nB=2\n", "B=2", "parse!@1:1"},
                       {"A=x\0y\nB=2\n"s, "B=2", "parse!@1:4"},
                       {"\xFF\xFE"
                        "A\0=\0\x00\xD8\n\0B\0=\0"
                        "2\0"s,
                        "B=2", "parse!@1:3"},
                   });
}

BOOST_AUTO_TEST_CASE(CodePagesOnRequest) {
  BOOST_TEST(Values(Parse("A=\x80\xFC", {.encoding = Encoding::kWindows1252})) == "A=€ü");
  BOOST_TEST(Values(Parse("A=\xFC", {.encoding = Encoding::kLatin1})) == "A=ü");
  BOOST_TEST(Problems(Parse("A=ü", {.encoding = Encoding::kAscii})) == "parse!@1:3");
  BOOST_TEST(Values(Parse("\xEF\xBB\xBF"
                          "A=ü",
                          {.encoding = Encoding::kLatin1})) == "A=ü");
  BOOST_TEST((ParseEncoding("iso8859_1") == Encoding::kLatin1));
  BOOST_TEST(!ParseEncoding("ebcdic"));
}

BOOST_AUTO_TEST_CASE(TheHintDoesNotSendCyrillicToAWesternCodePage) {
  const std::string hint = Parse("CITY=\xCA\xE8\xBF\xE2").GetErrors().at(0).hint;
  BOOST_TEST(hint.starts_with("save the file as UTF-8"));
  BOOST_TEST(Contains(hint, "only for Western European text"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
