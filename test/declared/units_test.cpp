#include <set>

#include "support/typed_sandbox.hpp"

namespace dotenv::test {

using namespace std::chrono_literals;

struct Measured {
  std::chrono::milliseconds wait = 1500ms;
  std::optional<ByteSize> cache = ByteSize{1500};
  std::vector<std::chrono::seconds> retries;
  std::vector<std::string> search{"a,b", "c"};
  std::set<std::string> scopes;
  std::map<std::string, std::vector<int>> ports;

  bool operator==(const Measured&) const = default;
};

void Describe(Binder& fields, Measured& all) {
  fields.Optional("WAIT", all.wait, {.max = 1min, .unit = 1s})
      .Optional("CACHE", all.cache, {.min = ByteSize{100}, .unit = ByteSize{1 << 20}})
      .Optional("RETRIES", all.retries, {.unit = 1min, .separator = "::"})
      .Optional("SEARCH", all.search, {.separator = ':'})
      .Optional("SCOPES", all.scopes, {.separator = " "})
      .Optional("PORTS", all.ports, {.separator = ';'});
}

BOOST_FIXTURE_TEST_SUITE(units, TypedSandbox)

BOOST_AUTO_TEST_CASE(ABareNumberCountsTheUnit) {
  Measured got;
  BOOST_TEST(LoadInto(got, "WAIT=2.5\nCACHE=3\nRETRIES=1::30s") == "");
  BOOST_TEST((got.wait == 2500ms && got.cache == ByteSize{3 << 20}));
  BOOST_TEST((got.retries == std::vector<std::chrono::seconds>{60s, 30s}));
  BOOST_TEST(LoadInto(got, "WAIT=20ms\nCACHE=300B") == "");
  BOOST_TEST((got.wait == 20ms && got.cache == ByteSize{300}));

  BOOST_TEST(LoadInto(got, "WAIT=61") == "parse!@1:6");
  BOOST_TEST(LoadInto(got, "WAIT=1m30") == "parse!@1:6");
  BOOST_TEST(Contains(Said(), "a number in units of 1s, or a duration"));
  BOOST_TEST(LoadInto(got, "CACHE=99B") == "parse!@1:7");
  BOOST_TEST(Contains(Said(), "at least 100B"));
}

BOOST_AUTO_TEST_CASE(AUnitOfNothingFailsTheLoad) {
  std::chrono::seconds wait{};
  const DotEnv loaded = Parse("");
  BOOST_TEST(!Binder(loaded).Optional("WAIT", wait, {.unit = 0s}).Finish());
}

BOOST_AUTO_TEST_CASE(ASeparatorTakesTheCommasPlace) {
  Measured got;
  BOOST_TEST(LoadInto(got, "SEARCH='x,y:\"c:d\":'\nSCOPES=\" a  b\\t'c d'\"\nPORTS='a=1,2;b=3'") ==
             "");
  BOOST_TEST((got.search == std::vector<std::string>{"x,y", "c:d"}));
  BOOST_TEST((got.scopes == std::set<std::string>{"a", "b", "c d"}));
  BOOST_TEST((got.ports == decltype(got.ports){{"a", {1, 2}}, {"b", {3}}}));
  BOOST_TEST(LoadInto(got, "SEARCH=::\nSCOPES='[\"a b\"]'") == "");
  BOOST_TEST((got.search == Measured().search && got.scopes == std::set<std::string>{"a b"}));
}

BOOST_AUTO_TEST_CASE(TheExampleWritesItsDefaultsSoThatTheyReadBack) {
  const std::string example = RenderExample<Measured>();
  BOOST_TEST(Contains(example, "@type=size @unit=1MiB @min=100B\nCACHE=1500B\n"));
  BOOST_TEST(Contains(example, "@separator=:\nSEARCH=a,b:c\n"));
  Measured got;
  BOOST_TEST(LoadInto(got, example) == "");
  BOOST_TEST((got == Measured()));
}

BOOST_AUTO_TEST_CASE(AnAnnotationMustSuitTheType) {
  Write("schema",
        "A= # @min=5 @unit=s @type=duration\nB= # @type=int @unit=1s\nC= # @separator=;\n"
        "D= # @separator=\" \" @type=list(int)");
  const Schema schema = Schema::Load("schema").value();
  BOOST_TEST(Problems(Violations(Parse("A=4\nB=1\nC=x\nD=1 2").GetSnapshot(), schema)) ==
             "warning@2:16 warning@3:6 parse!@1:3");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
