#include <cstdlib>

#include "support/program.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::test {

// Each value is a file in the key directory `k`.
struct ShellSandbox : ToolSandbox {
  ShellSandbox() {
    Write("f", "");
    variables["HOME"] = Path("");
    variables["TOOL"] = DOTENV_TOOL;
    std::string characters;
    for (char32_t code = 1; code < 0x120; ++code) text::AppendUtf8(characters, code);
    // Typographic quotes are quotes to PowerShell, and fish has its own use for the last two.
    for (const char32_t code : U"\u2018\u2019\u201C\u201D\u2028\uFEFF\U0001F600\uF600\uFDD0") {
      if (code != 0) text::AppendUtf8(characters, code);
    }
    values = {{"ALL", characters},
              {"CODE", "'\"$(touch ran)`touch ran`(touch ran);touch ran\\'\\"},
              {"LINES", "\na\r\nb\rc\n\n"},
              {"DASH", "-e"},
              {"A_PATH", "a::b c:"},
              {"PATTERN", "~/*{a,b}"}};
  }

  // What a program that the shell starts has in its environment.
  void CheckRoundTrip(const std::vector<std::string>& command) {
    for (const auto& [key, value] : values) Write("k/" + key, value + "\n");
    const Outcome outcome = Execute(command);
    BOOST_TEST(outcome.err == "");
    const std::string nul(1, '\0');
    for (const auto& [key, value] : values)
      BOOST_TEST(Contains(nul + outcome.out, text::Concat({nul, key, "=", value, nul})), key);
    BOOST_TEST(!std::filesystem::exists("ran"));
  }

  std::map<std::string, std::string> values;
};

BOOST_FIXTURE_TEST_SUITE(other_shells, ShellSandbox)

auto IsInstalled(const std::string& shell) {
  return boost::unit_test::precondition([shell](boost::unit_test::test_unit_id) {
    const char* path = std::getenv("PATH");
    bool found = false;
    text::ForEachPiece(path != nullptr ? path : "", ':', [&](std::string_view directory) {
      found = found || std::filesystem::exists(std::filesystem::path(directory) / shell);
    });
    return boost::test_tools::assertion_result(found);
  });
}

BOOST_AUTO_TEST_CASE(FishGivesBackEveryValue, *IsInstalled("fish")) {
  values["EMPTY"] = "";
  for (int byte = 1; byte < 256; ++byte) values["BYTES"] += static_cast<char>(byte);
  const std::string script =
      "function load; $TOOL print -f f --keys-dir k --format fish | source; end; load; env -0";
  for (const char* locale : {"C", "C.UTF-8"}) {
    variables["LC_ALL"] = locale;
    CheckRoundTrip({"/usr/bin/env", "fish", "--no-config", "-c", script});
  }
}

BOOST_AUTO_TEST_CASE(PowerShellGivesBackEveryValue, *IsInstalled("pwsh")) {
  variables["POWERSHELL_TELEMETRY_OPTOUT"] = "1";
  variables["POWERSHELL_UPDATECHECK"] = "Off";
  const std::string script =
      "& $env:TOOL print -f f --keys-dir k --format powershell | Invoke-Expression; env -0";
  CheckRoundTrip({"/usr/bin/env", "pwsh", "-NoProfile", "-Command", script});
}

BOOST_AUTO_TEST_CASE(PowerShellGetsOneLineOfAsciiForEachKey) {
  Write("f", "A=\"é\\n\\$x\"\nnot.a.name=1\n");
  const Outcome outcome = Tool({"print", "-f", "f", "--format", "powershell"});
  BOOST_TEST(outcome.out == "$env:A = \"$([char]::ConvertFromUtf32(0x00E9))`n`$x\"\n");
  BOOST_TEST(Contains(outcome.err, "is no name in a shell"));
  Write("k/B", "\xFF");
  BOOST_TEST(Tool({"print", "-f", "f", "--keys-dir", "k", "--format", "powershell"}).status == 1);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
