#include <dotenv/compare.hpp>

#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(comparison, Sandbox)

using enum Dialect;

BOOST_AUTO_TEST_CASE(GroupsAndRefusals) {
  Write("f", "SAME=1\nexport COLOR=red#fox\n");
  const auto found = CompareDialects({"f"}, {.dialects = {kNative, kNodejs, kCompose, kDocker}});
  BOOST_REQUIRE(found && found->disagreements.size() == 1 && found->refusals.size() == 1);
  BOOST_TEST((found->refusals[0].dialect == kDocker && found->refusals[0].error.line == 2));
  const auto& groups = found->disagreements[0].groups;
  BOOST_TEST((groups.at(0).dialects == std::vector{kNative, kCompose}));
  BOOST_TEST((groups.at(0).value == "red#fox" && groups.at(1).value == "red"));
}

BOOST_AUTO_TEST_CASE(AnyLoadCanBeCompared) {
  const auto found = CompareDialectsWith(
      [](DotEnv& env, const LoadOptions& options) { return env.LoadString("A=1\n", options); });
  BOOST_TEST(RenderComparison(found.value()) == "No disagreement among 14 dialects\n");
}

BOOST_AUTO_TEST_CASE(AFileThatCannotBeReadIsAFailure) {
  BOOST_TEST(Problems(CompareDialects({"gone"}).error().errors) == "io!@0:0");
  BOOST_TEST(Contains(CompareDialects({"gone", "-"}).error().errors.at(0).message, "only file"));
}

BOOST_AUTO_TEST_CASE(WhatIsSecretToOneDialectIsSoToAll) {
  Write(".env.secret", "CODE=1");
  Write("f", "#include \".env.secret\"\nCODE='zebra42'\nTEXT<<END\nzebra43=$CODE\nEND\nPW=''\n");
  DialectComparisonOptions options{.dialects = {kNodejs, kDocker, kGo, kJavascript}};
  const std::string shown = RenderComparison(CompareDialects({"f"}, options).value());
  BOOST_TEST(Lacks(shown, "zebra"));
  BOOST_TEST(
      Contains(shown, "PW\n  \"\"  <- nodejs, javascript\n  ******** (variant 1)  <- docker"));

  options = {.dialects = {kNative, kNodejs}};
  BOOST_TEST(Contains(RenderComparison(CompareDialects({"f"}, options).value()), "\n********\n"));
  options.reveal = true;
  BOOST_TEST(Contains(RenderComparison(CompareDialects({"f"}, options).value()), "\nzebra43\n"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
