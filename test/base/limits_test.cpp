#include "support/sandbox.hpp"
#include "support/shapes.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(limits, Sandbox)

void CheckRefusal(const DotEnv& env, std::string_view limit) {
  BOOST_REQUIRE(!env.GetErrors().empty());
  const Error& error = env.GetErrors().front();
  BOOST_TEST((error.fatal && error.kind == ErrorKind::kSecurity));
  BOOST_TEST(Contains(error.message, limit));
}

BOOST_AUTO_TEST_CASE(FileSize) {
  Write(".env", "A=" + std::string((1 << 20) - 2, 'x'));
  BOOST_TEST(Problems(Load()) == "");
  limits.max_file_size = (1 << 20) - 1;
  CheckRefusal(Load(), "max_file_size");
  CheckRefusal(Parse(Read(".env")), "max_file_size");
}

BOOST_AUTO_TEST_CASE(IncludeDepthAndCount) {
  for (int i = 0; i < 70; ++i)
    Write(std::to_string(i), "#include \"" + std::to_string(i + 1) + "\"\n");
  CheckRefusal(Parse("#include \"0\""), "max_include_depth");
  for (int i = 0; i < 40; ++i)
    Write(std::to_string(i), Repeat("#include \"" + std::to_string(i + 1) + "\"\n", 2));
  Write("40", "A=1");
  const DotEnv bomb = Parse("#include \"0\"");
  CheckRefusal(bomb, "max_files");
  BOOST_TEST(bomb.GetErrors().size() == 1U);
  Write("big", Repeat("# filler\n", 100'000));
  CheckRefusal(Parse(Repeat("#include \"big\"\n", 1000)), "max_repeated_size");
}

BOOST_AUTO_TEST_CASE(Nesting) {
  BOOST_TEST(Values(Parse(After("A=", "$[", 128) + "1" + Repeat("]", 128))) == "A=1");
  for (const char* open : {"$[", "${A:+", "${A:-", "$(", "$[(", "$[trim(", "$['"}) {
    CheckRefusal(Parse(After("A=", open, 100'000)), "max_nesting");
  }
  for (const Dialect dialect : {Dialect::kPosix, Dialect::kPunktum, Dialect::kCompose}) {
    CheckRefusal(Parse(After("A=", "${A:-", 100'000) + Repeat("}", 100'000), {.dialect = dialect}),
                 "max_nesting");
  }
  BOOST_TEST(Values(Parse(After("A=$[", "-", 100'000) + "1]")) == "A=1");
}

BOOST_AUTO_TEST_CASE(ValueSizes) {
  const DotEnv bomb = Parse("OK=1\nK0=xx\n" + Numbered("K^=${K@}${K@}\n", 100));
  CheckRefusal(bomb, "max_value_size");
  BOOST_TEST(bomb.GetErrors().size() == 1U);
  BOOST_TEST(bomb.GetValue("OK") == "1");
  limits.max_total_size = 1000;
  CheckRefusal(Parse(After("A=", "x", 100) + "\n" + Numbered("K@=$A\n", 20)), "max_total_size");
  CheckRefusal(Parse(After("A=", "x", 100) + "\nB=" + Repeat("$[A==A]", 20)), "max_total_size");
}

BOOST_AUTO_TEST_CASE(ErrorsPastTheLimitAreCountedAndAFatalOneIsKept) {
  const DotEnv env = Parse(Numbered("K@=$NOPE\n", 1500) + "LAST=$[1/0]");
  BOOST_TEST(env.GetErrors().size() == 1000U);
  BOOST_TEST(env.GetSnapshot().OmittedErrors() == 501U);
  BOOST_TEST(env.GetErrors().back().fatal);
  BOOST_TEST(Parse(Repeat("?\n", 1500)).GetSnapshot().OmittedErrors() == 500U);
}

BOOST_AUTO_TEST_CASE(ManySelfReferencesStayWithinTheTotal) {
  BOOST_TEST(Parse(Repeat("A=<${A}>\n", 50'000)).GetValue("A") ==
             Repeat("<", 50'000) + Repeat(">", 50'000));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
