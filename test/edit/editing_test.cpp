#include <atomic>
#include <dotenv/edit.hpp>
#include <thread>

#include "support/sandbox.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(editing, Sandbox)

using namespace std::string_literals;

std::string AfterSet(const Sandbox& sandbox, std::string_view before, std::string_view value,
                     const EditOptions& options = {}) {
  sandbox.Write("f", before);
  if (SetValue("f", "K", value, options)) return sandbox.Read("f");
  BOOST_TEST(sandbox.Read("f") == before);
  return "refused";
}

std::string AfterUnset(const Sandbox& sandbox, std::string_view before,
                       Dialect dialect = Dialect::kNative) {
  sandbox.Write("f", before);
  return UnsetValue("f", "K", {.dialect = dialect}) ? sandbox.Read("f") : "refused";
}

BOOST_AUTO_TEST_CASE(SetChangesOnlyTheValue) {
  const std::vector<std::pair<std::string, std::string>> table = {
      {"# c\n  export K = old  # why\nB=2", "# c\n  export K = new  # why\nB=2"},
      {"K: \"a\nb\" ; c\r\nB=2\n", "K: new ; c\r\nB=2\n"},
      {"K<<END\nx\nEND\nB=2\n", "K=new\nB=2\n"},
      {"K=a\\\nb\nB=2\n", "K=new\nB=2\n"},
      {"K=1\nK=2\n", "K=1\nK=new\n"},
      {"K= # c\n", "K=new # c\n"},
      {"K='new'\n", "K='new'\n"},
      {"B=2", "B=2\nK=new\n"},
      {"B=2\r\n# \xFC\r\n", "B=2\r\n# \xFC\r\nK=new\r\n"},
      {"\xEF\xBB\xBFK=1\rB=2\r", "\xEF\xBB\xBFK=new\rB=2\r"},
      {"B='\nK=inside\n'\n", "B='\nK=inside\n'\nK=new\n"},
      {"B='open\nK=1\n", "refused"},
  };
  for (const auto& [before, after] : table) BOOST_TEST(AfterSet(*this, before, "new") == after);
}

BOOST_AUTO_TEST_CASE(SetQuotesForTheDialect) {
  BOOST_TEST(AfterSet(*this, "", "a $b #c") == "K='a $b #c'\n");
  BOOST_TEST(AfterSet(*this, "", "it's\n$x") == "K=\"it's\\n\\$x\"\n");
  BOOST_TEST(AfterSet(*this, "K\n", "a 'b'", {.dialect = Dialect::kDocker}) == "K=a 'b'\n");
  BOOST_TEST(AfterSet(*this, "A=1 K=2 B=3", "a\nb", {.dialect = Dialect::kPosix}) ==
             "A=1 K='a\nb' B=3");
  BOOST_TEST(AfterSet(*this, "A=1\0"s, "a\nb", {.dialect = Dialect::kBinary}) == "A=1\0K=a\nb\0"s);
  BOOST_TEST(AfterSet(*this, "", "a\nb", {.dialect = Dialect::kDocker}) == "refused");
  BOOST_TEST(AfterSet(*this, "A='open\n", "x", {.dialect = Dialect::kSystemd}) == "refused");
}

BOOST_AUTO_TEST_CASE(SetKeepsTheEncoding) {
  const auto utf16 = [](std::string_view text) {
    return text::Encode(text, Encoding::kUtf16Le).value_or("");
  };
  BOOST_TEST(AfterSet(*this, utf16("\xEF\xBB\xBF# é\r\nK=1\r\n"), "🚀") ==
             utf16("\xEF\xBB\xBF# é\r\nK='🚀'\r\n"));
  BOOST_TEST(AfterSet(*this, "A=\xFC\n", "€", {.encoding = Encoding::kWindows1252}) ==
             "A=\xFC\nK='\x80'\n");
  BOOST_TEST(AfterSet(*this, "A=\xFC\n", "€", {.encoding = Encoding::kLatin1}) == "refused");
  BOOST_TEST(AfterSet(*this, "A=\xFC\n", "x") == "refused");
}

BOOST_AUTO_TEST_CASE(AnEditKeepsUnmarkedUtf16Recognisable) {
  const std::string japanese = text::ReplaceAll(std::string(40, '.'), ".", "設");
  for (const Encoding encoding : {Encoding::kUtf16Le, Encoding::kUtf16Be}) {
    const auto utf16 = [&](const std::string& text) {
      return text::Encode(text, encoding).value_or("");
    };
    BOOST_TEST(AfterSet(*this, utf16("K=1\n"), "設") == utf16("K='設'\n"));
    BOOST_TEST(AfterSet(*this, utf16("K=1\n"), japanese) == "refused");
    const auto refused = SetValue("f", "K", japanese);
    BOOST_TEST((!refused && refused.error().errors.at(0).message.find("UTF-16") != text::kNpos));
    BOOST_TEST(AfterSet(*this, utf16("K=1\n"), japanese, {.encoding = encoding}) ==
               utf16("K='" + japanese + "'\n"));
    BOOST_TEST(AfterUnset(*this, utf16("K=1\n")).empty());
    BOOST_TEST(AfterUnset(*this, utf16("\nK=1\n")) == "refused");
    BOOST_TEST(AfterUnset(*this, utf16("K=" + std::string(60, 'x') + "\nA=" + japanese)) ==
               "refused");
  }
}

BOOST_AUTO_TEST_CASE(SetRefusesWhatCouldNotBeLoaded) {
  BOOST_TEST(AfterSet(*this, "", "long value", {.limits = {.max_file_size = 8}}) == "refused");
  for (const char* key : {"", "a b", "A=1\nB", "#A"}) BOOST_TEST(!SetValue("g", key, "x"));
  BOOST_TEST(!std::filesystem::exists("g"));
}

BOOST_AUTO_TEST_CASE(UnsetRemovesEveryDefinition) {
  BOOST_TEST(AfterUnset(*this, "# c\n  K=1 # own\r\nB=2\nexport K=\"a\nb\"\nK<<E\nx\nE") ==
             "# c\nB=2\n");
  BOOST_TEST(AfterUnset(*this, "\xEF\xBB\xBFK=1\nB=2") ==
             "\xEF\xBB\xBF"
             "B=2");
  BOOST_TEST(AfterUnset(*this, "K=1 A=1 K=2 # c\nK=3 K=4\n", Dialect::kPosix) == "A=1  # c\n\n");
  BOOST_TEST(AfterUnset(*this, "K=1\n?\n") == "refused");
  Write("f", "A=1");
  BOOST_TEST(!UnsetValue("f", "K").value());
  BOOST_TEST(!UnsetValue("gone", "K"));
}

BOOST_AUTO_TEST_CASE(EditorsAtOnceLoseNothing) {
  std::atomic<int> failures = 0;
  std::vector<std::thread> editors;
  for (const char* name : {"A", "B", "C", "D"}) {
    editors.emplace_back([&failures, name] {
      for (int i = 0; i < 10; ++i)
        failures += SetValue(".env", name + std::to_string(i), "x") ? 0 : 1;
    });
  }
  for (std::thread& editor : editors) editor.join();
  BOOST_TEST(failures == 0);
  BOOST_TEST(Load().AsDictionary().size() == 40U);
  BOOST_TEST(std::distance(std::filesystem::directory_iterator("."), {}) == 1);
}

BOOST_AUTO_TEST_CASE(SerializeNamesEachKeyThatItCannotWrite) {
  const auto file = Serialize({{"A", "x\nzebra42"}, {"OK", "1"}, {"b c", "1"}}, Dialect::kDocker);
  BOOST_REQUIRE_EQUAL(file.error().errors.size(), 2U);
  BOOST_TEST(file.error().errors[0].message == "The docker dialect cannot express the value of A");
  BOOST_TEST(file.error().errors[1].message == "The docker dialect cannot express the key b c");
  BOOST_TEST(!Serialize({{"A", "${B}"}}, Dialect::kPython));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
