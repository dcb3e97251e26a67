#include <dotenv/report.hpp>

#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(notices, ToolSandbox)

constexpr const char* kNoticeAndWarning = "#include_if_exists \"$STAGE.env\"\nA=$NOPE";

BOOST_AUTO_TEST_CASE(AnOptionalIncludeThatExpectsExpansionGetsOne) {
  Write("$real.env", "A=1");
  CheckRows(*this,
            {{"#include_if_exists \"${STAGE}.env\"\nB=2", "B=2", "notice@1:1"},
             {"#include_if_exists \"~/.env\"", "", "notice@1:1"},
             {"#include_if_exists \"%APPDATA%/.env\"", "", "notice@1:1"},
             {"#include_if_exists \"$real.env\"", "A=1"},
             {"#include_if_exists \"~gone 100%.env\"", ""}},
            ServiceOptions());
}

BOOST_AUTO_TEST_CASE(TheCallbackGetsWhatDidNotFailTheLoad) {
  std::vector<Error> told;
  LoadOptions options{.on_warning = [&](const Error& each) { told.push_back(each); }};
  BOOST_TEST(Parse(kNoticeAndWarning, options).GetSnapshot().Ok());
  BOOST_TEST(Problems(told) == "notice@1:1 warning@2:3");
  BOOST_TEST((told.at(0).kind == ErrorKind::kWarning));

  told.clear();
  options.fail_on_warning = true;
  BOOST_TEST(Problems(Parse(kNoticeAndWarning, options)) == "notice@1:1 warning!@2:3");
  BOOST_TEST(Problems(told) == "notice@1:1");
}

BOOST_AUTO_TEST_CASE(TheCallbackMayUseItsDotEnv) {
  DotEnv env;
  std::string seen;
  const auto read_and_clear = [&](const Error&) {
    seen += env.GetValue("B", "-");
    env.Clear();
  };
  BOOST_TEST(env.LoadString("A=$X$Y\nB=1", Isolated({.on_warning = read_and_clear})).has_value());
  BOOST_TEST(seen == "1-");
}

BOOST_AUTO_TEST_CASE(NoticesDoNotCrowdOutAWarning) {
  limits.max_errors = 1;
  const DotEnv env = Parse(kNoticeAndWarning);
  BOOST_TEST(Problems(env) == "warning@2:3");
  BOOST_TEST(env.GetSnapshot().OmittedErrors() == 1U);
}

BOOST_AUTO_TEST_CASE(TheToolShowsThemAndGoesOn) {
  Write(".env", "#include_if_exists \"$STAGE.env\"\nA=1");
  const Outcome got = Tool({"get", "A", "--fail-on-warning"});
  BOOST_TEST((got.status == 0 && got.out == "1\n" && Contains(got.err, ".env:1:1: notice: ")));
  const Outcome checked = Tool({"check", "--fail-on-warning"});
  BOOST_TEST((checked.status == 0 && Contains(checked.out, "0 errors, 0 warnings, 1 notice\n")));
  BOOST_TEST(Tool({"check", "--fail-on-notice"}).status == 1);
  BOOST_TEST(Contains(Tool({"check", "--format", "github"}).out, "::notice file="));
  BOOST_TEST(Text(Tool({"check", "--format", "sarif"}).Json()["runs"][0]["results"][0]["level"]) ==
             "note");

  Write(".env", kNoticeAndWarning);
  const auto errors = Tool({"trace", "--format", "json"}).Json()["errors"];
  BOOST_TEST((Text(errors[0]["kind"]) == "warning" && errors[0]["notice"] == true));
  BOOST_TEST(!errors[1].contains("notice"));
  Write(".env", "A=$NOPE");
  BOOST_TEST(Tool({"check", "--fail-on-notice"}).status == 1);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
