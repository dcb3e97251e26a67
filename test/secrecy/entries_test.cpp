#include "secrecy/entries.hpp"

#include <dotenv/check.hpp>
#include <dotenv/edit.hpp>
#include <dotenv/report.hpp>
#include <random>

#include "support/diagnostics.hpp"
#include "support/sandbox.hpp"
#include "support/shapes.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(entries, Sandbox)

const std::string kFullLine = Repeat("MIIEvQ7x", 8);

BOOST_AUTO_TEST_CASE(NoDialectShowsAPieceOfASecretAsAKey) {
  const std::string wrapped = kFullLine + "\n";
  for (const std::string& secret : std::vector<std::string>{
           "TLS_KEY=" + wrapped + "zebra42==",
           "TLS_KEY=" + Repeat(wrapped, 2) + "zebra42=",
           "TLS_KEY=" + wrapped + "  zebra+42/x=",
           "TLS_KEY=" + wrapped + "zebra42",
           "TLS_KEY=\n" + wrapped + "ZEBRA=",
           "TLS_KEY=" + wrapped + "zebra42== # rotated",
           "TLS_KEY=" + wrapped + "zebra42= # rotated",
           "BLOB=" + wrapped + "QzebraQ=",
           "TLS_KEY=\"" + wrapped + "QzebraQ=\",",
           "TLS_KEY='" + wrapped + "QzebraQ=' x",
           "TLS_KEY=" + wrapped + "QzebraQ=\"",
           "LISTED=\"a\nzebra=${zebra2}\nb\",",
           "PEM=-----BEGIN PRIVATE KEY-----\nKind: zebra\n\nzebra=1\n-----END PRIVATE KEY-----",
           "TLS_KEY<<END\nzebra=1\n\nuser=zebra\nEND",
           "TLS_KEY=<<'END' # c\nzebra=${zebra2}\nEND",
           "LISTED=\"\"\"\nzebra=1\n\"\"\"",
           "LISTED='a\nzebra=1\nb' # don't share",
           "OPEN='a\nLISTED='\nzebra=1\n'",
           "LISTED=\"\"\"\nzebra=\"a\nzebra=1\n\"\"\"",
           "LISTED=`a\nzebra=1\n`",
           "LISTED=a\\\nzebra=1",
           "LISTED={\n  \"zebra\": \"zebra==\"\n}",
           "LISTED=a zebra=1",
           "LISTED=\"a\"zebra=1",
           "LISTED: zebra=1",
           "OPEN=\"oops\nLISTED=zebra\nSIZE=24\"",
           "URL=\npg://app:zebra@db/shop?ssl=1",
       }) {
    for (const Dialect dialect : AllDialects()) {
      for (const char* ending : {"\n", "\r\n"}) {
        const std::string file =
            text::ReplaceAll("HOST=db\n" + secret + "\nPORT=80\n", "\n", ending);
        const DotEnv env = Parse(file, {.dialect = dialect, .secret_keys = {"LISTED"}});
        BOOST_TEST(Lacks(text::ToUpper(AllDiagnostics(env.GetSnapshot())), "ZEBRA"),
                   ToString(dialect) << ": " << text::Printable(file));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(APieceStillLoadsAndCheckPointsAtIt) {
  const DotEnv env = Parse("TLS_KEY=" + kFullLine + "\nzebra42==\nPORT=80");
  BOOST_TEST(env.GetValue("zebra42") == "=");
  BOOST_TEST(Problems(Check(env.GetSnapshot())) == "warning@2:1");
  BOOST_TEST(
      Contains(RenderKeyTable(env.GetSnapshot()), "********  ********  <string>:2\nPORT      80"));
  BOOST_TEST(Contains(RenderKeyTable(env.GetSnapshot(), {.reveal = true}), "zebra42"));
  BOOST_TEST(env.Explain("zebra43").nearest_key == "");
}

BOOST_AUTO_TEST_CASE(NoCharacterOfAPastedKeyIsNamed) {
  for (const std::string& line : {"7" + kFullLine, "Ab+" + kFullLine, std::string("7w==")}) {
    const DotEnv env = Parse(text::Concat({"TLS_KEY=", kFullLine, "\n", line, "\n"}));
    BOOST_TEST(Problems(env) == "parse!@2:1");
    BOOST_TEST(Contains(Log(env), "part of a value that spans lines"));
  }
  BOOST_TEST(Contains(Log(Parse("7UP=yes")), "U+0037"));
}

BOOST_AUTO_TEST_CASE(TheEditorHidesAPieceToo) {
  Write("f", "TLS_KEY<<END\nzebra42='\nEND\n");
  const auto refused = SetValue("f", "A", "1", {.dialect = Dialect::kCompose});
  BOOST_TEST(Lacks(RenderDiagnostics(refused.error().errors, {ReportFormat::kJson}), "zebra42"));
}

BOOST_AUTO_TEST_CASE(RealKeysBesideASecretKeepTheirNames) {
  variables["IMPORTED"] = "1";
  for (const std::string& file : std::vector<std::string>{
           "API_KEY=" + kFullLine + "\nDEBUG=\n",
           "API_KEY=" + kFullLine + "\nTIMEOUT=\n",
           "API_KEY=" + kFullLine + "\ns3_bucket=\n",
           "API_KEY=" + kFullLine + "\napiHost=\n",
           "API_KEY='x' # don't share\nHOST=db\n# the users'\n",
           "API_KEY=" + kFullLine + "\napiHost=\"x\"\n",
           "API_KEY=" + kFullLine + "\nWELCOME=\"\nhello\"\n",
           "API_KEY=x\nIMPORTED\n",
           "API_KEY=\"open\nHOST=db\nNAME=\"x\"\n",
           "API_KEY=\"a\nPORT=1\n\"\nPORT=80\n",
           "API_KEY=\"a\n\"\nHOST=db\nNOTE=\"\nb\"\n",
           "API_KEY=C:\\\\\nHOST=db\n",
           "API_KEY=x\nLogging:Level=debug\nżółć=1\n",
           "NOTE=\"a\nb=c\n\"\n",
       }) {
    for (const Dialect dialect : {Dialect::kNative, Dialect::kDocker}) {
      const DotEnv env = Parse(file, {.dialect = dialect});
      const Snapshot snapshot = env.GetSnapshot();
      for (const std::string_view key : snapshot.DefinedKeys()) {
        BOOST_TEST(env.Explain(key).key == key, text::Printable(file));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(TheSearchForOneKeyAgreesWithTheEntries) {
  const std::vector<std::string> lines{"A=1",        "",
                                       "# it's",     "B=\"x\"",
                                       "C=\"x",      "D=\" #x\"",
                                       "E=\"x\\\"",  "y\"",
                                       "F=x\\",      "G<<END",
                                       "END",        "H=-----BEGIN K",
                                       "-----END K", "I=" + kFullLine,
                                       "zebra42=",   "Zebra= # abcdefgh",
                                       "J=1 K=2",    "QzebraQ=\",",
                                       "L='\"x\"'"};
  std::mt19937 random(1);
  int inside = 0;
  for (int turn = 0; turn < 5000; ++turn) {
    std::string file;
    for (int i = 0; i < 7; ++i)
      file += lines[random() % lines.size()] + (turn % 3 != 0 ? "\n" : "\r\n");
    const std::size_t end = file.find('=', random() % file.size());
    if (end == text::kNpos) continue;
    const std::string_view key = std::string_view(file).substr(end - 1, 1);
    bool is_inside = false;
    secrecy::ForEachEntry(file, [&](const secrecy::Entry& entry) {
      is_inside = is_inside || text::IsViewOf(entry.value, key);
    });
    inside += is_inside ? 1 : 0;
    BOOST_REQUIRE_MESSAGE(secrecy::HasKeyInValue(file, {&key, 1}) == is_inside,
                          end << " in " << text::Printable(file));
  }
  BOOST_TEST((inside > 500 && inside < 3000), inside);
}

BOOST_AUTO_TEST_CASE(AWarningHidesAPieceHoweverManyOthersThereAre) {
  for (const std::size_t others : {0U, 3U, 300U}) {
    const DotEnv env =
        Parse(Numbered("K@=${NOPE}\n", others) + "TLS_KEY=" + kFullLine + "\nzebra==${NOPE}\n");
    BOOST_TEST(env.GetErrors().back().key == kMask);
    BOOST_TEST(Lacks(RenderDiagnostics(env.GetErrors()), "zebra"));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
