#include "store/inheritance.hpp"

#include <dotenv/report.hpp>
#include <random>

#include "support/sandbox.hpp"
#include "support/shapes.hpp"

namespace dotenv::test {
namespace {

// It makes a source too large to keep its history.
std::string Padding() { return After("#", "-", store::kLargestSourceWithHistory) + "\n"; }

std::string OriginsAndValues(const DotEnv& env) {
  return RenderKeyTable(env.GetSnapshot(), {.reveal = true}, {.format = ReportFormat::kJson});
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(inheritance, Sandbox)

BOOST_AUTO_TEST_CASE(LendingKeysGivesWhatCopyingThemDoes) {
  constexpr const char* kLines[] = {"K@=plain",    "K@=${K^}x",  "K@=${K@}y", "k@=lower",
                                    "K@=${K^:=w}", "K@='broken", "K@=${NO}",  "K@=https://u:pw@h"};
  std::mt19937 random(1);
  const auto line = [&] {
    const std::size_t key = random() % 12;
    return text::ReplaceAll(
        text::ReplaceAll(kLines[random() % std::size(kLines)], "@", std::to_string(key)), "^",
        std::to_string(key + 1));
  };
  DotEnv lending = Parse(Numbered("FILLER_@=x\n", 100));
  DotEnv copying = Parse(Numbered("FILLER_@=x\n", 100));
  for (int turn = 0; turn < 400; ++turn) {
    const std::string text = text::Concat({line(), "\n", line()});
    const LoadOptions options{.streaming_evaluation = random() % 2 == 0,
                              .expand_defaults = true,
                              .environment = {{{"K3", "outer"}}},
                              .first_definition_wins = random() % 9 == 0,
                              .environment_wins = turn > 300};
    const Snapshot held = copying.GetSnapshot();
    BOOST_REQUIRE(lending.LoadString(text, options).has_value() ==
                  copying.LoadString(text, options).has_value());
    BOOST_REQUIRE_EQUAL(OriginsAndValues(lending), OriginsAndValues(copying));
    BOOST_REQUIRE_EQUAL(RenderTrace(lending.GetSnapshot()), RenderTrace(copying.GetSnapshot()));
  }
}

BOOST_AUTO_TEST_CASE(ASnapshotOrACopyKeepsItsKeys) {
  DotEnv env = Parse(Numbered("K@=old\n", 100));
  BOOST_REQUIRE(env.LoadString("A=1"));
  const Snapshot snapshot = env.GetSnapshot();
  BOOST_REQUIRE(env.LoadString("K1=new"));
  const DotEnv copy = env;
  BOOST_REQUIRE(env.LoadString("K1=newer"));
  BOOST_TEST(*snapshot.Find("K1") == "old");
  BOOST_TEST(copy.GetValue("K1") == "new");
  BOOST_TEST(env.GetValue("K1") == "newer");
}

BOOST_AUTO_TEST_CASE(EachLoadDecidesWhetherCasesDiffer) {
  DotEnv env = Parse("a=1\nB=2\nA=3\n", {.case_sensitive_keys = true});
  BOOST_REQUIRE(env.LoadString("C=4", {.case_sensitive_keys = false}));
  BOOST_TEST(Values(env) == "A=3|B=2|C=4");
  BOOST_TEST(env.GetValue("b") == "2");
  BOOST_REQUIRE(env.LoadString("c=5", {.case_sensitive_keys = true}));
  BOOST_TEST(Values(env) == "a=1|A=3|B=2|C=4|c=5");
  BOOST_TEST(env.GetValue("a") == "1");
}

BOOST_AUTO_TEST_CASE(TheLastSpellingWinsOnceCasesNoLongerDiffer) {
  DotEnv env = Parse("a=1\nA=2\na=3");
  BOOST_REQUIRE(env.LoadString("", {.case_sensitive_keys = false}));
  BOOST_TEST(Values(env) == "a=3");
}

BOOST_AUTO_TEST_CASE(ASecondTrySeesTheEnvironmentAsTheFirstDid) {
  variables = {{"P", "9000"}};
  DotEnv env = Parse("P=${P:-80}${U:?}");
  BOOST_REQUIRE(env.LoadString("P=${P:-80}", Isolated({})));
  BOOST_TEST(env.GetValue("P") == "9000");
}

BOOST_AUTO_TEST_CASE(KeysKeepTheirOrderWhenTheirFirstReadingIsForgotten) {
  DotEnv env = Parse(Padding() + "FIRST_KEY=1\nSECOND_KEY=1\n");
  for (int turn = 0; turn < 4; ++turn)
    BOOST_REQUIRE(env.LoadString(Padding() + "SECOND_KEY=2\nFIRST_KEY=" + std::to_string(turn)));
  BOOST_REQUIRE(env.LoadString("THIRD_KEY=${FIRST_KEY}${SECOND_KEY}"));
  BOOST_TEST(Values(env) == "FIRST_KEY=3|SECOND_KEY=2|THIRD_KEY=32");
}

BOOST_AUTO_TEST_CASE(AHookSeesTheEarlierKeys) {
  DotEnv env = Parse(Numbered("K@=old\n", 100));
  env.OnResolveSymbol(
      [&](const std::string&, const std::string&) { return env.TryGetValue("K1"); });
  for (int turn = 0; turn < 3; ++turn) {
    BOOST_REQUIRE(env.LoadString("A=${ASKED}"));
    BOOST_TEST(env.GetValue("A") == "old");
  }
}

BOOST_AUTO_TEST_CASE(ExplainShowsTheLastSixteenOfEarlierLoads) {
  DotEnv env = Parse(Numbered("K@=x\n", 1000));
  for (std::size_t turn = 0; turn < 100; ++turn) {
    BOOST_REQUIRE(env.LoadString("A=" + std::to_string(turn)));
    const auto shadowed = env.Explain("A").shadowed;
    BOOST_REQUIRE_EQUAL(shadowed.size(), std::min<std::size_t>(turn, 16));
    if (turn > 0) BOOST_TEST(shadowed.front().value == std::to_string(turn - 1));
  }
}

BOOST_AUTO_TEST_CASE(ReadingAFileAgainPushesNoOtherOutOfTheHistory) {
  Write("defaults", "A=default\n");
  Write(".env", "B=1\nA=chosen\n");
  DotEnv env;
  BOOST_REQUIRE(env.LoadFiles({Path("defaults")}));
  for (int turn = 0; turn < 40; ++turn) BOOST_REQUIRE(env.LoadFiles({Path(".env")}));
  BOOST_TEST(env.Explain("A").shadowed.back().value == "default");
  BOOST_TEST(env.GetSnapshot().DefinedKeys().front() == "A");
}

BOOST_AUTO_TEST_CASE(AValueKeepsTheOriginOfWhatWentIntoIt) {
  DotEnv env;
  for (const char* host : {"first", "second", "third", "fourth"}) {
    Write(".env", text::Concat({Padding(), "HOST=", host}));
    BOOST_REQUIRE(env.LoadFiles({Path(".env")}));
    if (!env.TryGetValue("URL")) BOOST_REQUIRE(env.LoadString("URL=//${HOST}"));
  }
  const Use use = env.Explain("URL").uses.at(0);
  BOOST_TEST(use.value.value() == "first");
  BOOST_TEST(use.location.line == 2);
  for (const auto& each : env.Explain("HOST").shadowed) BOOST_TEST(each.value != "second");
}

BOOST_AUTO_TEST_CASE(SecrecyOutlastsAReadingThatIsForgotten) {
  DotEnv env;
  for (const char* text : {"A=https://user:hunter2@host", "A=${DB_PASSWORD:-x}"}) {
    env.Clear();
    BOOST_REQUIRE(env.LoadString(Padding() + text));
    for (int turn = 0; turn < 4; ++turn) BOOST_REQUIRE(env.LoadString(Padding() + "A=x"));
    BOOST_TEST(env.Explain("A").shadowed.size() == 1U);
    BOOST_TEST(env.Explain("A").secret, text);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
