#include <dotenv/check.hpp>
#include <dotenv/report.hpp>

#include "support/diagnostics.hpp"
#include "support/property.hpp"
#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(leaks, Sandbox)

std::string SecretValue() {
  return OneOf({"zebra42",
                "a$zebra42",
                "${zebra42}",
                "\"a\\qzebra42\"",
                "'zebra42",
                "\"zebra42\" zebra42",
                "$[ zebra42(1) ]",
                "$[ zebra42 * 2 ]",
                "$[ 'zebra42' * 2 ]",
                "${NO:?zebra42}",
                "${NO:-$zebra42}",
                "$(zebra42)",
                "${zebra42",
                "a$$zebra42",
                "#zebra42",
                "zebra42\xFF",
                "\"\"\"\nzebra42 $zebra42\n\"\"\"",
                "<<zebra42",
                "zebra42\\",
                "“zebra42”"});
}

std::string Line(bool in_secret_file) {
  const std::string plain_key = OneOf({"A", "B", "C", "a"});
  const std::string secret_key = OneOf({"DB_PASSWORD", "API_TOKEN"});
  const std::string name = OneOf({plain_key, secret_key, "CI_SECRET", "MOUNTED"});
  return OneOf({
      text::Concat({in_secret_file ? OneOf({"A", "B", "S"}) : secret_key, "=", SecretValue()}),
      text::Concat({OneOf({"A", "B", "C"}), "=",
                    OneOf({"x", "${N}", "$[ N * 2 ]", "$[ env(N) ]", "${NO:?$N}", "$[ upper(N) ]",
                           "${N:+$N}"})}),
      plain_key + "=${" + name + "}",
      "URL=pg://user:zebra42@host",
      OneOf({"zebra42 and more", "?zebra42", "9 zebra42 'x", "#include zebra42", "# zebra42"}),
  });
}

BOOST_AUTO_TEST_CASE(NoDiagnosticShowsASecretOrABrokenLine) {
  variables["CI_SECRET"] = "zebra42";
  Write("mount/MOUNTED", "zebra42");
  BOOST_TEST(Holds([this] {
    for (const std::string file :
         {".env", ".env.secret", "p/.env", "p/.env.local", "p/.env.secret", "p/included"}) {
      std::string content = file == "p/.env.secret" ? "#include \"included\"\n" : "";
      for (int lines = *rc::gen::inRange(0, 5); lines > 0; --lines) {
        const std::string line = Line(file.ends_with("secret") || file.ends_with("included"));
        content +=
            text::ReplaceAll(text::ReplaceAll(line, "(N)", "(API_TOKEN)"), "$N", "$DB_PASSWORD") +
            "\n";
      }
      Write(file, content);
    }
    const bool native = *rc::gen::arbitrary<bool>();
    const LoadOptions options{
        .strict_undefined = *rc::gen::arbitrary<bool>(),
        .streaming_evaluation = *rc::gen::arbitrary<bool>(),
        .dialect = native ? Dialect::kNative : *rc::gen::elementOf(AllDialects()),
        .key_directories = {{"mount", true}}};
    const std::string shown = AllDiagnostics(Load(options, "p").GetSnapshot());
    const std::size_t leak = text::ToUpper(shown).find("ZEBRA42");
    if (leak != text::kNpos)
      RC_FAIL(text::Concat({ToString(options.dialect), ": ",
                            shown.substr(leak - std::min<std::size_t>(leak, 200), 300)}));
  }));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
