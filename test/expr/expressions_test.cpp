#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(expressions, Sandbox)

using Table = std::vector<std::pair<std::string, std::string>>;

DotEnv Evaluate(Sandbox& sandbox, std::string_view expression) {
  sandbox.variables = {{"N", "41"},
                       {"VER", "1.10"},
                       {"CODE", "env('N')"},
                       {"ON", "true"},
                       {"BIG", "99999999999999999999"}};
  return sandbox.Parse(text::Concat({"V=$[ ", expression, " ]"}));
}

void CheckResults(Sandbox& sandbox, const Table& table) {
  for (const auto& [expression, result] : table) {
    BOOST_TEST_CONTEXT(expression) {
      const DotEnv env = Evaluate(sandbox, expression);
      BOOST_TEST(env.GetValue("V", "absent") == result);
      BOOST_TEST(Problems(env) == "");
    }
  }
}

BOOST_AUTO_TEST_CASE(Arithmetic) {
  CheckResults(*this, {
                          {"2 + 2 * 3", "8"},
                          {"-(2 + 3) - -1", "-4"},
                          {"7 / 2", "3.5"},
                          {"6 / 2", "3"},
                          {"-7 % 3", "-1"},
                          {"5.5 % 2", "1.5"},
                          {"1 / 3", "0.333333333333333"},
                          {"2.5 * 2", "5"},
                          {"1e3 + .5", "1000.5"},
                          {"9223372036854775806 + 1", "9223372036854775807"},
                          {"-9223372036854775808 % -1", "0"},
                          {"true + 1", "2"},
                      });
}

BOOST_AUTO_TEST_CASE(ComparisonAndLogic) {
  CheckResults(*this, {
                          {"1 < 2 && 2 <= 2 && 3 > 2 && 3 >= 3", "true"},
                          {"0.1 + 0.2 == 0.3", "true"},
                          {"${VER} == 1.1", "true"},
                          {"VER == 1.1", "false"},
                          {"'10' > '9'", "true"},
                          {"'a' != 'A'", "true"},
                          {"!'' && !'0' && !'FALSE' && '1'", "true"},
                          {"true || 1 / 0", "true"},
                          {"false && UNDEFINED", "false"},
                          {"0 || 2", "true"},
                          {"${ON} ? 'a' : 1 / 0", "a"},
                          {"0 ? 1 : 0 ? 2 : 3", "3"},
                          {"1 ? 0 ? 1 : 2 : 3", "2"},
                      });
}

BOOST_AUTO_TEST_CASE(TextAndSubstitutions) {
  CheckResults(*this, {
                          {"'v' + 1 + 2", "v12"},
                          {"1 + 2 + 'v'", "3v"},
                          {"'it''s' + NULL", "it's"},
                          {"${N} + 1", "42"},
                          {"N * 2", "82"},
                          {"number(N) + 1", "42"},
                          {"'' + N + 1", "411"},
                          {"'v' + ${VER}", "v1.10"},
                          {"${CODE}", "env('N')"},
                          {"'<$CODE>'", "<env('N')>"},
                          {"UPPER(${NAME:-anon})", "ANON"},
                          {"lower('ÄB') + trim('  c ')", "äbc"},
                          {"${X:-${N}} + $[ 1 ]", "42"},
                          {"env('' + 'N')", "41"},
                          {"'#' + ${BIG}", "#99999999999999999999"},
                      });
}

BOOST_AUTO_TEST_CASE(Paths) {
  CheckResults(*this, {
                          {"dirname('/a/b/c.txt')", "/a/b"},
                          {"basename('/a/b/c.txt')", "c.txt"},
                          {"dirname('c.txt')", ""},
                          {"join('cfg', 'x', '..', 'app.json')", Path("cfg/app.json")},
                          {"join('x', CUR_DIR, 'y')", Path("y")},
                          {"abspath('./p/../q')", Path("q")},
                      });
}

BOOST_AUTO_TEST_CASE(EveryErrorIsAFatalParseErrorAtTheExpression) {
  const Table table = {
      {"1 / 0", "Division by zero"},
      {"1 % 0.0", "Modulo by zero"},
      {"9223372036854775807 + 1", "overflow"},
      {"-9223372036854775808 / -1", "overflow"},
      {"4294967296 * -4294967296", "overflow"},
      {"${BIG} + 1", "overflow"},
      {"1e308 * 10", "overflow"},
      {"'x' * 2", "to a number"},
      {"!'maybe'", "to a boolean"},
      {"frob(1)", "Unknown function frob"},
      {"upper()", "arguments"},
      {"trim(1, 2)", "arguments"},
      {"1 2", "Malformed"},
      {"1 = 2", "expected =="},
      {"", "Malformed"},
      {"(1", "Malformed"},
      {"1 ? 2", "Malformed"},
      {"1x", "invalid number"},
      {"'open", "Unterminated"},
  };
  for (const auto& [expression, message] : table) {
    const DotEnv env = Evaluate(*this, expression);
    BOOST_TEST(Problems(env) == "parse!@1:3", expression);
    BOOST_TEST(Contains(Log(env), message));
    BOOST_TEST(!env.TryGetValue("V"));
  }
}

BOOST_AUTO_TEST_CASE(JoiningNumericNamesWarns) {
  CheckRows(*this, {{"P=80\nV=$[ P + 1 ]", "P=80|V=801", "warning@2:3"},
                    {"P=8\nV=$[ P + P ]", "P=8|V=88", "warning@2:3"}});
}

BOOST_AUTO_TEST_CASE(NamesMayBeDefinedLater) {
  CheckRows(*this,
            {{"V=$[ 1 + number(env('A' + '')) * ${B} ]\nA=$[ B * 2 ]\nB=$[ 3 ]", "V=19|A=6|B=3"}});
}

BOOST_AUTO_TEST_CASE(StrictAppliesToIdentifiers) {
  BOOST_TEST(Contains(Log(Parse("V=$[ NOPE ]", {.strict_undefined = true})),
                      "error: Undefined identifier NOPE"));
}

BOOST_AUTO_TEST_CASE(UrlEncodeKeepsOnlyUnreservedBytes) {
  variables["PW"] = "p@ss/w#d +%é:?Az09-._~";
  BOOST_TEST(Values(Parse("A=$[ urlencode(PW) ]")) ==
             "A=p%40ss%2Fw%23d%20%2B%25%C3%A9%3A%3FAz09-._~");
  BOOST_TEST(Values(Parse("A=$[ UrlEncode('') + urlencode(-1.5) ]")) == "A=-1.5");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
