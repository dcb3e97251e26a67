#include <dotenv/bind.hpp>
#include <set>
#include <sstream>
#include <unordered_map>

#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace {

enum class Level { kDebug, kInfo };

struct Endpoint {
  std::string host;
  int port = 0;
};

}  // namespace

template <>
struct dotenv::EnumNames<Level> {
  static constexpr std::pair<std::string_view, Level> kNames[] = {{"debug", Level::kDebug},
                                                                  {"info", Level::kInfo}};
};

template <>
struct dotenv::Converter<Endpoint> {
  static Converted<Endpoint> Convert(const RawValue& value) {
    const std::size_t colon = value.text.find(':');
    if (colon == std::string_view::npos) return tl::make_unexpected("expected HOST:PORT");
    return Converter<int>::Convert({value.text.substr(colon + 1)}).map([&](int port) {
      return Endpoint{std::string(value.text.substr(0, colon)), port};
    });
  }
};

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(typed, Sandbox)

using namespace std::chrono_literals;

template <typename T>
tl::expected<T, Error> As(const std::string& text) {
  DotEnv env;
  BOOST_REQUIRE(env.LoadString("", {.environment = Variables{{"V", text}}}));
  return env.GetSnapshot().Get<T>("V");
}

template <typename T>
void CheckRefused(std::initializer_list<const char*> texts) {
  for (const char* text : texts) BOOST_TEST(!As<T>(text), text);
}

BOOST_AUTO_TEST_CASE(Integers) {
  BOOST_TEST(As<std::int8_t>("-128").value() == -128);
  BOOST_TEST(As<std::uint64_t>("18446744073709551615").value() == UINT64_MAX);
  BOOST_TEST(As<int>("+010").value() == 10);
  CheckRefused<std::uint16_t>({"65536", "-1", "", " 1", "1 ", "0x10", "1.0", "1e3", "+-1"});
  CheckRefused<std::int8_t>({"128", "-129"});
}

BOOST_AUTO_TEST_CASE(FloatingPointAndBool) {
  BOOST_TEST(As<double>("-1.5e3").value() == -1500.0);
  CheckRefused<double>({"1,5", "nan", "inf", "1e999", ".", "1e", "0x1p2"});
  CheckRefused<float>({"1e39", "1e-50"});
  for (const char* text : {"true", "1", "YES", "On"}) BOOST_TEST(As<bool>(text).value());
  for (const char* text : {"FALSE", "0", "no", "off"}) BOOST_TEST(!As<bool>(text).value());
  CheckRefused<bool>({"", "2", "y"});
}

BOOST_AUTO_TEST_CASE(DurationsAreExact) {
  BOOST_TEST(As<std::chrono::milliseconds>("1.5s").value().count() == 1500);
  BOOST_TEST(As<std::chrono::minutes>("1h30m").value().count() == 90);
  BOOST_TEST(As<std::chrono::nanoseconds>("-1d 2us").value().count() == -86'400'000'002'000);
  BOOST_TEST(As<std::chrono::duration<double>>("250ms").value().count() == 0.25);
  BOOST_TEST(Contains(As<std::chrono::seconds>("30").error().message, "unit"));
  CheckRefused<std::chrono::seconds>(
      {"0.1", "10", "0e1", "1500ms", "1h30", "s", "", "1w", "999999d", "1..2s", "1M"});
  for (const char* zero : {"0", "-0", "0.0", "0s"})
    BOOST_TEST(As<std::chrono::hours>(zero).value().count() == 0);
  CheckRefused<std::chrono::duration<std::uint8_t>>({"256s", "-1s"});
}

BOOST_AUTO_TEST_CASE(ByteSizes) {
  BOOST_TEST(As<ByteSize>("64MiB").value().bytes == 64U << 20);
  BOOST_TEST(As<ByteSize>("10 mb").value().bytes == 10'000'000U);
  BOOST_TEST(As<ByteSize>("1.5KiB").value().bytes == 1536U);
  BOOST_TEST(As<ByteSize>("512").value().bytes == 512U);
  for (const char* text : {"512Mi", "512m", "512M", "0.5G", "524288k"})
    BOOST_TEST(As<ByteSize>(text).value().bytes == 512U << 20, text);
  BOOST_TEST(As<ByteSize>("10G").value().bytes == std::uint64_t{10} << 30);
  BOOST_TEST(As<ByteSize>("2EB").value().bytes == 2'000'000'000'000'000'000U);
  CheckRefused<ByteSize>({"10X", "1e3", "1Mbit", "1iB", "-1", "0.1KiB", "16EiB", "MB", ""});
}

BOOST_AUTO_TEST_CASE(ASizePrintsAsItIsWritten) {
  std::ostringstream out;
  out << ByteSize{64 << 20} << ' ' << ByteSize{10'000'000} << ' ' << ByteSize{513};
  BOOST_TEST(out.str() == "64MiB 10MB 513");
}

BOOST_AUTO_TEST_CASE(ListsOptionalsEnumsAndUserTypes) {
  BOOST_TEST(As<std::vector<int>>("1, 2,3").value() == (std::vector{1, 2, 3}));
  BOOST_TEST(As<std::vector<int>>("").value().empty());
  BOOST_TEST(Contains(As<std::vector<int>>("1,,3").error().message, "item 2"));
  BOOST_TEST(!As<std::optional<int>>("").value());
  BOOST_TEST(!DotEnv().Get<std::optional<int>>("DOTENV_TEST_UNSET").value());
  CheckRefused<std::optional<int>>({"x"});
  BOOST_TEST((As<Level>("INFO").value() == Level::kInfo));
  BOOST_TEST(Contains(As<Level>("loud").error().message, "debug, info"));
  BOOST_TEST(As<std::vector<Endpoint>>("a:1,b:2").value().at(1).port == 2);
}

BOOST_AUTO_TEST_CASE(AListHasNoItemThatNobodyWrote) {
  using Texts = std::vector<std::string>;
  for (const char* text : {"a,b,", "a, b ,\n", ",a,b", "a,,b", "a, ,b,,", "[a, b,]"})
    BOOST_TEST(As<Texts>(text).value() == (Texts{"a", "b"}), text);
  BOOST_TEST(As<Texts>(",").value().empty());
  BOOST_TEST(As<Texts>(R"(a,"",b,"")").value() == (Texts{"a", "", "b", ""}));
  BOOST_TEST(As<std::vector<int>>("1,2,").value() == (std::vector{1, 2}));
  BOOST_TEST(As<std::vector<std::optional<int>>>("1,,3").value().size() == 3U);
}

BOOST_AUTO_TEST_CASE(ACommaInQuotesEndsNoItem) {
  using Texts = std::vector<std::string>;
  const Variables rows{{R"("a,b",c)", "a,b|c"},
                       {R"(c, " a,b " )", "c| a,b "},
                       {R"("say ""a,b""","C:\")", R"(say "a,b"|C:\)"},
                       {"'a,b','c'", "a,b|c"},
                       {R"("Doe, Jane" <j@x>,k@x)", R"("Doe, Jane" <j@x>|k@x)"},
                       {R"(q=",c)", R"(q="|c)"},
                       {R"(k="a,b",c)", R"(k="a,b"|c)"},
                       {"'self', 'unsafe-inline',cdn", "'self'|'unsafe-inline'|cdn"},
                       {R"('tis,'twas,5",6")", R"('tis|'twas|5"|6")"}};
  for (const auto& [text, items] : rows)
    BOOST_TEST(text::Join(As<Texts>(text).value(), "|") == items);
  BOOST_TEST(Contains(As<Texts>(R"(a,"b,c)").error().message, "closing quote"));
  BOOST_TEST(
      (As<Variables>(R"(a="1,2",b='3,4')").value() == Variables{{"a", "1,2"}, {"b", "3,4"}}));
}

BOOST_AUTO_TEST_CASE(AListMayBeWrittenInBrackets) {
  using Texts = std::vector<std::string>;
  const Variables rows{{R"(["a,b", "c"])", "a,b|c"},
                       {" [ \" a\\u00e9\\\"\",\r\n \"\", ] ", " aé\"|"},
                       {"[1, true]", "1|true"},
                       {"[80]", "80"},
                       {"[]", ""},
                       {"[a, b]", "a|b"},
                       {"[::1]", "[::1]"},
                       {"[::1]:80, [::2]", "[::1]:80|[::2]"},
                       {"[a-z],[0-9]", "[a-z]|[0-9]"},
                       {"[", "["}};
  for (const auto& [text, items] : rows)
    BOOST_TEST(text::Join(As<Texts>(text).value(), "|") == items);
  for (const char* text : {R"(["zebra", "b")", "['zebra', 'b']", R"(["zebra" "b"])",
                           R"([zebra, "b"])", R"(["zebra"],x)", "[“zebra”]", R"([["zebra"])"}) {
    const std::string message = As<Texts>(text).error().message;
    BOOST_TEST((Contains(message, "double quotes") && Lacks(message, "zebra")));
  }
  BOOST_TEST(Parse(R"(A=["a,b", "c"])").Get<Texts>("A").value().size() == 2U);
  BOOST_TEST(As<std::vector<Texts>>(R"([["a,b"], []])").value() ==
             (std::vector<Texts>{{"a,b"}, {}}));
  BOOST_TEST(!As<std::vector<std::optional<int>>>("[1, null]").value().at(1));
  BOOST_TEST(As<std::vector<bool>>("[true, false]").value() == (std::vector{true, false}));
}

BOOST_AUTO_TEST_CASE(SetsAndMaps) {
  using Numbers = std::map<std::string, int>;
  BOOST_TEST((As<std::set<int>>("2,1,2").value() == std::set{1, 2}));
  for (const char* text : {"a=1, b = 2", "a=1,,b=2,", R"(a="1","b=2")", R"("a"="1",b=2)",
                           R"({"a": 1, "b": "2"})", R"(["a=1", "b=2"])"})
    BOOST_TEST((As<Numbers>(text).value() == Numbers{{"a", 1}, {"b", 2}}), text);
  BOOST_TEST(As<Numbers>("").value().empty());
  CheckRefused<Numbers>({"a", "=1", "a=x", "a=1,a=2", R"({"a": 1, "a": 2})", "{a: 1}"});
  using Lists = std::unordered_map<Level, std::vector<std::string>>;
  BOOST_TEST(As<Lists>(R"({"INFO": ["x=y,z"]})").value().at(Level::kInfo).at(0) == "x=y,z");
  BOOST_TEST(Lacks(As<Lists>("zebra=1").error().message, "zebra"));
}

BOOST_AUTO_TEST_CASE(ATildeIsTheHomeDirectory) {
  using std::filesystem::path;
  const char* file = "DATA=~/data\nALL=~,~//x\nLOCK=~lock\nOTHER=~alice/data";
  variables["HOME"] = Path("home");
  const DotEnv env = Parse(file);
  BOOST_TEST(env.Get<path>("DATA").value() == Path("home/data"));
  BOOST_TEST(env.GetPath("DATA") == Path("home/data"));
  BOOST_TEST((env.Get<std::vector<path>>("ALL").value() ==
              std::vector<path>{Path("home"), Path("home/x")}));
  BOOST_TEST(env.Get<path>("LOCK").value() == Path("~lock"));
  BOOST_TEST(Contains(env.Get<path>("OTHER").error().message, "~USER"));
  BOOST_TEST(env.GetPath("OTHER") == Path("~alice/data"));

  const ScopedVariable home(kWindows ? "USERPROFILE" : "HOME", Path("real"));
  variables.clear();
  BOOST_TEST(Contains(Parse(file).Get<path>("DATA").error().message, "HOME is not set"));
  BOOST_TEST(DotEnv().GetPath("DOTENV_TEST_UNSET", "~/x") == Path("real/x"));
}

BOOST_AUTO_TEST_CASE(PathsStartAtTheDefiningFile) {
  variables["OUTER"] = "x";
  Write(".env", "#include \"sub/x.env\"");
  Write("sub/x.env", "DATA=../data/db\nMIXED='a\\b/c'");
  const DotEnv env = Load();
  BOOST_TEST(env.Get<std::filesystem::path>("DATA").value() == Path("data/db"));
  BOOST_TEST(env.Get<std::filesystem::path>("OUTER").value() == Path("x"));
  BOOST_TEST(env.GetPath("MIXED").string() == Path("sub/a/b/c"));
  BOOST_TEST(!env.TryGetPath("NOPE"));
  BOOST_TEST(env.GetPath("NOPE", "d/e").string() == Path("d/e"));
  BOOST_TEST(env.GetPath("NOPE").empty());
}

BOOST_AUTO_TEST_CASE(AMalformedValueIsAnErrorThatDoesNotShowIt) {
  Write(".env", "EMPTY=\nPORT=zebra42");
  const DotEnv env = Load();
  const Error error = env.GetOr("PORT", 80).error();
  BOOST_TEST((error.key == "PORT" && error.file == Path(".env") && error.line == 2));
  BOOST_TEST(Lacks(error.message + error.hint + error.excerpt, "zebra42"));
  BOOST_TEST(env.GetOr("EMPTY", 80).value() == 80);
  BOOST_TEST(env.GetOr("NOPE", "text").value() == "text");
  BOOST_TEST(env.Get<int>("NOPE").error().message == "NOPE is not set");
}

template <typename T>
std::string Expected(const std::string& text) {
  return As<T>(text).error().message.substr(std::string_view("Invalid value for V: ").size());
}

BOOST_AUTO_TEST_CASE(AnErrorNamesWhatIsHardToSee) {
  const Variables rows{{"1e+06", ", without an exponent"},
                       {"\"8\"", ", without quotes around it"},
                       {"'8'", ", without quotes around it"},
                       {" 8", ", without a blank at its start"},
                       {"8\t", ", without a blank at its end"},
                       {"8\r", ", without a line break at its end"},
                       {"8 # why", ", without a comment after it"},
                       {"8e", ""},
                       {"zebra", ""}};
  for (const auto& [text, cause] : rows) {
    BOOST_TEST(Expected<std::optional<std::uint8_t>>(text) ==
               "expected a whole number from 0 to 255" + cause);
  }
  BOOST_TEST(Contains(Expected<ByteSize>("1.048576e+06"), "exponent"));
  BOOST_TEST(Contains(Expected<std::chrono::seconds>("1e+06s"), "exponent"));
  BOOST_TEST(Contains(Expected<std::vector<int>>("1,1e6"), "exponent as item 2"));
  BOOST_TEST(Contains(Expected<std::vector<int>>("\"1,2\""), "quotes"));
  BOOST_TEST(Lacks(Expected<std::vector<int>>(" 1,x"), "blank"));
  BOOST_TEST(Contains(Expected<bool>("true\n"), "line break"));
  BOOST_TEST(Contains(Expected<Level>("\"info\""), "quotes"));
  BOOST_TEST(Contains(Expected<Endpoint>("a:1 "), "blank"));
}

BOOST_AUTO_TEST_CASE(AnErrorNamesTheUnitAndRangeOfTheType) {
  BOOST_TEST(Expected<std::chrono::seconds>("1500ms") ==
             "expected a duration in whole seconds, a multiple of 1s");
  BOOST_TEST(Expected<std::chrono::weeks>("1d") == "expected a duration that is a multiple of 7d");
  BOOST_TEST(Expected<std::chrono::duration<std::uint8_t>>("5m") ==
             "expected a duration from 0s to 255s");
  BOOST_TEST(Contains(Expected<float>("1e39"), "to 3.4028235e+38"));
  for (const char* tiny : {"1e-50", "1e-999"}) BOOST_TEST(Contains(Expected<float>(tiny), "close"));
}

BOOST_AUTO_TEST_CASE(BindingReportsEveryFailure) {
  const DotEnv env = Parse("APP_PORT=80\nAPP_WORKERS=many\nAPP_NAME=\nAPP_WAIT=");
  int port = 0;
  int workers = 4;
  std::string name;
  std::optional<std::string> host;
  std::chrono::seconds wait = 5s;
  const auto bound = Binder(env, "APP_")
                         .Required("PORT", port)
                         .Optional("WORKERS", workers)
                         .Required("NAME", name)
                         .Required("HOST", host)
                         .Optional("WAIT", wait)
                         .Finish();
  BOOST_TEST(Problems(bound.error().errors) == "parse!@2:13 parse!@3:10 strict!@0:0");
  BOOST_TEST((port == 80 && workers == 4 && wait == 5s));
  BOOST_TEST(Binder(env).Required("APP_PORT", host).Finish().has_value());
  BOOST_TEST(host.value_or("") == "80");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
