#include "json_config/json.hpp"

#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_AUTO_TEST_SUITE(json)

using config::Json;

std::string Outline(const Json& value) {
  if (value.kind == Json::Kind::kOther) return value.text;
  if (value.kind == Json::Kind::kString) return text::Concat({"<", value.text, ">"});
  std::vector<std::string> children;
  for (const Json& child : value.children) {
    const bool has_key = value.kind == Json::Kind::kObject;
    children.push_back(text::Concat({child.key, has_key ? "=" : "", Outline(child)}));
  }
  return text::Concat({"(", text::Join(children, " "), ")"});
}

// The outline, or else the error.
std::string Reading(std::string source) {
  std::vector<Error> warnings;
  const auto json =
      config::ParseJson("f", std::move(source), {.limits = {.max_nesting = 3}}, warnings);
  if (json) return Outline(*json);
  const Error& error = json.error().errors.at(0);
  return text::Concat({std::to_string(error.line), ":", std::to_string(error.column), " ",
                       text::ReplaceAll(error.message, "Malformed JSON: ", "")});
}

BOOST_AUTO_TEST_CASE(OrderAndSpellingAreKept) {
  BOOST_TEST(Reading(R"({"b": 1.50, "a": [-0, 1E+999, true, null], "b": {}})") ==
             "(b=() a=(-0 1E+999 true null))");
  BOOST_TEST(Reading("123456789012345678901234567890") == "123456789012345678901234567890");
}

BOOST_AUTO_TEST_CASE(Escapes) {
  BOOST_TEST(Reading(R"("\"\\\/\b\f\n\r\t\u00e4\uD83D\ude00é")") == "<\"\\/\b\f\n\r\tä😀é>");
  BOOST_TEST(Reading(R"("\u0000")") == std::string("<\0>", 3));
}

BOOST_AUTO_TEST_CASE(CommentsAndTrailingCommas) {
  BOOST_TEST(Reading("/***/{/**/\"a\"/**/:/*/*/[1//\r\n,/**/],}// end") == "(a=(1))");
  BOOST_TEST(Reading("[1, /* a **/ 2, /* b */ 3]") == Reading("[1, 2, 3]"));
  BOOST_TEST(Reading(R"(["// /* */"])") == "(<// /* */>)");
}

BOOST_AUTO_TEST_CASE(NestingMayReachTheLimit) {
  BOOST_TEST(Reading("[[[1]]]") == "(((1)))");
  BOOST_TEST(Contains(Reading("[[[{}]]]"), "max_nesting"));
}

BOOST_AUTO_TEST_CASE(AnErrorNamesItsPlaceAndCause) {
  const std::pair<const char*, const char*> rows[] = {
      {"", "1:1 expected a value, but the text ends"},
      {"{\n \"é\": nope}", "2:7 expected a value"},
      {"[,]", "1:2 expected a value"},
      {"[1,,]", "1:4 expected a value"},
      {"[.5]", "1:2 expected a value"},
      {"[1}", "1:3 expected , or ]"},
      {"[1", "1:3 expected , or ], but the text ends"},
      {"{\"a\": 1\n\"b\": 2}", "2:1 expected , or }"},
      {"{'a': 1}", "1:2 expected a key"},
      {"{“a”: 1}", "1:2 expected a key at U+201C"},
      {"{\"a\" = 1}", "1:6 expected :"},
      {"{} x", "1:4 text after the document"},
      {"{} /", "1:4 text after the document"},
      {"/* open", "1:8 a comment is never closed"},
      {"[0755]", "1:2 a number starts with 0"},
      {"[-]", "1:3 expected a digit"},
      {"[1.]", "1:4 expected a digit"},
      {"[1e+-1]", "1:5 expected a digit"},
      {"[\"a\n\"]", "1:4 a string is not closed on its line"},
      {"\"a\tb\"", "1:3 a string holds a control character at U+0009"},
      {R"("C:\Users")", "1:4 an unknown escape"},
      {R"("\u+123")", "1:2 an unknown escape"},
      {R"("\u12)", "1:2 an unknown escape"},
      {R"("\ud83d\u0041")", "1:2 half of a surrogate pair"},
      {R"("\ude00")", "1:2 half of a surrogate pair"},
  };
  for (const auto& [source, expected] : rows) BOOST_TEST(Reading(source) == expected);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
