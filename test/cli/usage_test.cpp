#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(usage, ToolSandbox)

using Words = std::vector<std::string>;

BOOST_AUTO_TEST_CASE(AnOptionThatIsDroppedWarns) {
  for (const char* name : {".env", ".env.a", ".env.b", "keys/K"}) Write(name, "");
  BOOST_TEST(
      Tool({"compare", "--profile", "a", "--profile", "b", "--profile=c"}).err ==
      "dotenvctl compare: warning: --profile takes one value, so only the last one counts\n");
  for (const Words& line :
       std::vector<Words>{{"print", "-C", "keys", "--dir", "."},
                          {"print", "--format", "json", "--format", "env"},
                          {"print", "--dialect", "go", "--dialect", "ruby"},
                          {"print", "--limit", "max_files=8", "--limit", "max_files=9"},
                          {"print", "--limit", "max_file_size=8", "--max-file-size", "9"},
                          {"print", "--case-sensitive", "--case-insensitive"},
                          {"print", "-f", ".env", "--profile", "a"},
                          {"resolve", "--expr", "zebra42", "--expr", "b"}}) {
    const Outcome outcome = Tool(line);
    BOOST_TEST(outcome.status == 0);
    BOOST_TEST((Contains(outcome.err, "dotenvctl " + line[0] + ": warning: ") &&
                Lacks(outcome.err, "zebra42")),
               line[1]);
  }
  BOOST_TEST(Tool({"print", "--profile", "a", "--profile", "a", "--root", ".", "--root", "keys",
                   "--limit", "max_files=99", "--limit", "max_errors=9"})
                 .err == "");
  BOOST_TEST(
      Tool({"compare", "-f", ".env", "-f", ".env.a", "--dialects", "go", "--dialects", "ruby"})
          .err == "");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
