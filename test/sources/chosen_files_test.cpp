#include "support/fake_source.hpp"
#include "support/shop_config.hpp"
#include "support/typed_sandbox.hpp"

namespace dotenv::test {

BOOST_FIXTURE_TEST_SUITE(chosen_files, TypedSandbox)

BOOST_AUTO_TEST_CASE(NamedFilesReplaceTheSearch) {
  ShopConfig got;
  Write("a.conf", "DB_LOGIN=zebra\nPORT=1");
  Write("b.conf", "PORT=2");
  options.files = std::vector<std::filesystem::path>{"a.conf", "b.conf"};
  BOOST_TEST(LoadInto(got, "DB_POOL=1") == "");
  BOOST_TEST((got.port == 2 && got.db.pool == 8));
  BOOST_TEST(env.Explain("DB_LOGIN").secret);
  options.profile = "test";
  BOOST_TEST(LoadInto(got, "") == "notice@0:0");
}

BOOST_AUTO_TEST_CASE(EachNamedFileMustExistButThereNeedBeNone) {
  ShopConfig got;
  variables = {{"DB_LOGIN", "x"}};
  Write("folder/file", "");
  for (const char* name : {"a.cnof", "folder"}) {
    options.files = std::vector<std::filesystem::path>{name};
    BOOST_TEST(LoadInto(got, "") == "io!@0:0", name);
  }
  options.files->clear();
  BOOST_TEST(LoadInto(got, "PORT=1") == "");
  BOOST_TEST(got.port == 8080);
}

BOOST_AUTO_TEST_CASE(AKeyNamesTheProfileFromItsHighestLayer) {
  options.profile_key = "STAGE";
  Write(".env", "STAGE=${DEFAULT}\nDEFAULT=a\nGOT=none");
  for (const std::string profile : {"a", "b", "c", "d", "e"})
    Write(".env." + profile, "GOT=" + profile);
  BOOST_TEST(Load(options).GetValue("GOT") == "a");
  Write(".env.local", "STAGE=b");
  BOOST_TEST(Load(options).GetValue("GOT") == "b");
  variables = {{"STAGE", "c"}};
  BOOST_TEST(Load(options).GetValue("GOT") == "c");
  const auto flags = SourceOf({{"MODE", "d"}});
  options.sources = {{flags, Rank::kAboveEnvironment}};
  options.aliases["STAGE"] = {"MODE"};
  BOOST_TEST(Load(options).GetValue("GOT") == "d");
  BOOST_TEST(flags->reads == 1);
  options.profile = "e";
  BOOST_TEST(Load(options).GetValue("GOT") == "e");
}

BOOST_AUTO_TEST_CASE(SuchAProfileNeedsNoFileButMustBeAName) {
  options.profile_key = "STAGE";
  Write(".env", "A=1");
  Write(".env.staging", "STAGE=other");
  const std::pair<const char*, const char*> rows[] = {{"STAGE=production", ""},
                                                      {"STAGE=", ""},
                                                      {"STAGE=stage", "notice@0:0"},
                                                      {"STAGE=x/../../y", "parse!@1:7"},
                                                      {"STAGE=staging", "notice@1:7"}};
  for (const auto& [text, problems] : rows) {
    Write(".env", text);
    BOOST_TEST(Problems(Load(options)) == problems, text);
  }
}

BOOST_AUTO_TEST_CASE(ALineThatTheProfileReplacesIsNeverEvaluated) {
  options.profile_key = "STAGE";
  options.allow_command_subst = true;
  Write(".env", "STAGE=live\nA=$(echo ran > witness)");
  Write(".env.live", "A=1");
  BOOST_TEST(Values(Load(options)) == "STAGE=live|A=1");
  BOOST_TEST(!std::filesystem::exists("witness"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
