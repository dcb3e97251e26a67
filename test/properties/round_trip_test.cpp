#include <dotenv/edit.hpp>

#include "support/property.hpp"
#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(round_trip, Sandbox)

std::string AnyValue() {
  return SomeOf({"a",
                 "n",
                 "B",
                 "0",
                 " ",
                 "\t",
                 "\n",
                 "\r",
                 "\"",
                 "'",
                 "`",
                 "\\",
                 "$",
                 "${A}",
                 "$(x)",
                 "{",
                 "}",
                 "#",
                 ";",
                 "=",
                 ":",
                 "<<",
                 "é",
                 "\xC2\xA0",
                 "\xEF\xBB\xBF",
                 "\xE2\x80\xA8",
                 "\f",
                 "export "},
                6);
}

// Unlike a refusal for any other, a refusal for one of these would be a fault.
bool CanWriteAnyText(Dialect dialect) {
  return dialect == Dialect::kNative || dialect == Dialect::kPunktum ||
         dialect == Dialect::kCompose || dialect == Dialect::kBinary;
}

BOOST_AUTO_TEST_CASE(WriteThenReadIsTheIdentityOrARefusal) {
  variables["A"] = "outer";
  for (const Dialect dialect : AllDialects()) {
    int written = 0;
    BOOST_TEST(Holds([&] {
                 const Variables values{{"A", AnyValue()}, {"B", AnyValue()}, {"c_d", AnyValue()}};
                 const auto file = Serialize({values.begin(), values.end()}, dialect);
                 RC_ASSERT(file.has_value() || !CanWriteAnyText(dialect));
                 if (!file) return;
                 ++written;
                 const DotEnv env = Parse(*file, {.dialect = dialect});
                 RC_ASSERT(env.GetSnapshot().Ok());
                 RC_ASSERT(env.AsDictionary() == values);
               }),
               ToString(dialect));
    BOOST_TEST(written > 50, ToString(dialect));
  }
}

BOOST_AUTO_TEST_CASE(AnEditChangesOneKeyOrNothing) {
  int edited = 0;
  BOOST_TEST(Holds([&] {
    const Dialect dialect = *rc::gen::elementOf(AllDialects());
    const std::string before = SomeOf({"A=1\n", "K=old # c\n", "export K='x'\r\n", "B=\"x\ny\"\n",
                                       "# c\n", "\n", "K=\n", "C='open\n", "D=last"},
                                      5);
    const std::string value = AnyValue();
    const bool unset = *rc::gen::arbitrary<bool>();
    Write(".env", before);
    Variables expected = Load({.dialect = dialect}).AsDictionary();
    if (unset ? !UnsetValue(".env", "K", {dialect}) : !SetValue(".env", "K", value, {dialect})) {
      RC_ASSERT(Read(".env") == before);
      return;
    }
    ++edited;
    expected["K"] = value;
    if (unset) expected.erase("K");
    RC_ASSERT(Load({.dialect = dialect}).AsDictionary() == expected);
  }));
  BOOST_TEST(edited > 100);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
