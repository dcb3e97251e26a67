#include "support/posix/liveness.hpp"
#include "support/program.hpp"
#include "text/chars.hpp"

namespace dotenv::test {

struct RedactingShell : ToolSandbox {
  RedactingShell() { Write(".env", "API_TOKEN=zebra42"); }

  /// In the script, `run` starts `sh -c` under the tool, and `await` waits for a file to have text.
  Outcome Script(const std::string& script) const {
    const std::string functions =
        "tool=$0; run() { exec \"$tool\" run --redact -- sh -c \"$1\"; }\n"
        "await() { i=0; until [ -s $1 ] || [ $((i += 1)) = 2000 ]; do sleep 0.01; done; }\n";
    Write("functions", functions);
    return Execute({"/bin/sh", "-c", functions + script, DOTENV_TOOL});
  }
};

BOOST_FIXTURE_TEST_SUITE(redacted_run, RedactingShell)

BOOST_AUTO_TEST_CASE(APromptShowsAtOnceAndASplitSecretIsMasked) {
  const Outcome outcome = Script(
      "(run '. ./functions; printf \"Name: zeb\"; await seen; printf ra42; printf zeb >&2') > out &"
      "await out; cp out first; echo > seen; wait");
  BOOST_TEST(Read("first") == "Name: ");
  BOOST_TEST(Read("out") == "Name: ********");
  BOOST_TEST(outcome.err == "zeb");
}

BOOST_AUTO_TEST_CASE(StreamsThatGoToOnePlaceKeepTheirOrder) {
  BOOST_TEST(Script("run 'echo 1; echo 2 >&2; printf zeb; echo ra42 >&2; echo 3' 2>&1").out ==
             "1\n2\n********\n3\n");
  BOOST_TEST(Script("run 'echo $API_TOKEN >&2' >&- <&-").err == "********\n");
}

BOOST_AUTO_TEST_CASE(ItEndsAsTheCommandDoes) {
  BOOST_TEST(Script("run 'exit 7'").status == 7);
  BOOST_TEST(Script("run 'kill -KILL $$'").status == 128 + 9);
  BOOST_TEST(Script("run 'exec >&- 2>&-; sleep 0.1; exit 3'").status == 3);
  BOOST_TEST(Tool({"run", "--redact", "--", "./.env"}).status == 126);
  BOOST_TEST(Script("{ (run 'exec yes'); echo $? > status; } | head -n 1; cat status").out ==
             "y\n141\n");
  for (const std::string output : {"1< .env", "> /dev/full"}) {
    // macOS has no such device.
    if (output.ends_with("full") && !std::filesystem::exists("/dev/full")) continue;
    const Outcome full = Script("run 'echo x' " + output);
    BOOST_TEST(full.status == 125);
    BOOST_TEST(Contains(full.err, "cannot pass on the command's output"));
  }
}

BOOST_AUTO_TEST_CASE(SignalsReachTheCommand) {
  for (const std::string signal : {"TERM", "HUP", "USR1"}) {
    variables = {{"SIGNAL", signal}};
    const Outcome outcome = Script(
        "rm -f ready; (run '. ./functions; trap \"echo bye $API_TOKEN; exit 9\" $SIGNAL; "
        "echo > ready; await never') & await ready; kill -$SIGNAL $!; wait $!");
    BOOST_TEST(outcome.status == 9);
    BOOST_TEST(outcome.out == "bye ********\n");
  }
}

#ifdef __linux__
BOOST_AUTO_TEST_CASE(TheCommandDiesWithTheTool) {
  Liveness command;
  Script(
      "(run 'exec 3> alive; echo >&3; echo > ready; exec sleep 60') & await ready; kill -KILL $!");
  BOOST_TEST(command.Ends());
}
#endif

BOOST_AUTO_TEST_CASE(WhatTheCommandLeavesRunningIsStillMaskedAndNotAwaited) {
  const Outcome outcome =
      Script("run '. ./functions; (await go; echo $API_TOKEN) & echo first' > out");
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(Read("out") == "first\n");
  Write("go", "\n");
  BOOST_TEST(Eventually([this] { return Read("out") == "first\n********\n"; }));
}

BOOST_AUTO_TEST_CASE(NoShellShowsASecretByQuotingIt) {
  Write("show", R"sh(export -p | grep 'V='; set | grep ^V=; (set -x; : "$V" "x $V y") 2>&1
[ -z "$BASH" ] || { declare -p V; printf '%q\n' "$V" "x $V y"; }; echo end)sh");
  for (const char* secret :
       {"'zebra''s'", "#zebra:~=~ !\"$&()*,;<>?[\\]^`{|}%+@", "zebra'é\t\x1B\x01\x7F\\",
        "zebra\xFF$é", "it's zebra\nzebra $2\n", "z'\nzebra\\\n}"}) {
    Write("keys/V", secret);
    const Outcome outcome = Script(
        "for shell in sh bash; do for locale in C C.UTF-8; do command -v $shell > /dev/null && "
        "LC_ALL=$locale \"$tool\" run --secrets-dir keys --redact -- $shell show; done; done");
    BOOST_TEST(Contains(outcome.out, "end\n"));
    BOOST_TEST(Lacks(outcome.out, "zebra"));
  }
}

BOOST_AUTO_TEST_CASE(OnlyARunnerLearnsTheSecretFromGithubEnv) {
  const std::string hand_over = "(run \"'$tool' github-env\")";
  Write(".env", "API_TOKEN=zebra42\nGITHUB_ACTIONS=true\nGITHUB_ENV=handed");
  BOOST_TEST(Script(hand_over + " | cat").out == "::add-mask::********\n");
  Write(".env", "API_TOKEN=zebra42");
  variables = {{"GITHUB_ENV", Path("handed")}};
  BOOST_TEST(Script(hand_over + " | cat").out == "::add-mask::zebra42\n");
  BOOST_TEST(Script(hand_over + " > log; cat log").out == "::add-mask::********\n");
  BOOST_TEST(Script("{ (run \"'$tool' github-env >&2\") | cat; } 2>&1 > /dev/null | cat").out ==
             "::add-mask::********\n");
}

BOOST_AUTO_TEST_CASE(OnlyWhatTheRunnerTakesAsAMaskPassesHoweverItIsCut) {
  variables = {{"GITHUB_ACTIONS", "true"}};
  // Each @ is the secret, and each # is the secret where it must be masked.
  const std::string text =
      "::add-mask::@\nzeb\n::add-mask::a @\r#\nx ::add-mask::#\n:\n::add-mask:#\n::error::#\n"
      "::stop-commands::go\r\n::add-mask::#\n::gone::\n::add-mask::#\n::go::\n::add-mask::@\n::add";
  const std::string passed = text::ReplaceAll(text, "@", "zebra42");
  Write("text", text::ReplaceAll(passed, "#", "zebra42"));
  Write("drip", "for byte in $(od -An -v -to1 text); do printf \"\\\\$byte\"; sleep 0.002; done");
  for (const std::string command : {"cat text", "sh drip"})
    BOOST_TEST(Script("(run '" + command + "') | cat").out == text::ReplaceAll(passed, "#", kMask));
}

BOOST_AUTO_TEST_CASE(ALargeOutputArrivesWhole) {
  BOOST_TEST(Script("(run 'yes \"a $API_TOKEN\" | head -n 200000') | uniq -c | tr -s ' '").out ==
             " 200000 a ********\n");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
