// What a typed load makes of the lines and variables that its fields do and do not need.

#include "support/toy_cipher.hpp"
#include "support/typed_sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(needs, TypedSandbox)

struct Web {
  bool tls = false;
  std::string url;
  std::string banner = "hello";
  Secret<std::string> login;
  Variables labels;
};

void Describe(Binder& fields, Web& web) {
  fields.Optional("TLS", web.tls)
      .Optional("URL", web.url)
      .Optional("BANNER", web.banner, {.allow_empty = true})
      .Optional("LOGIN", web.login)
      .Map("LABEL_", web.labels);
}

constexpr const char* kTraps[] = {"${USER}-x", "$(id -u)",   "#fff",     "\"E:\\apps\"",
                                  "`id`",      "${A:-${B}}", "$[ NOPE ]"};

BOOST_AUTO_TEST_CASE(ATrapStopsTheLoadOnlyIfAFieldNeedsItsLine) {
  Web web;
  const auto kinds = [&](std::string_view before, const char* trap, std::string_view after = "") {
    const std::string problems = LoadInto(web, text::Concat({before, trap, after}));
    return problems.find('!') != text::kNpos ? "fails" : problems.substr(0, problems.find('@'));
  };
  for (const bool streaming : {false, true}) {
    options.streaming_evaluation = streaming;
    for (const char* trap : kTraps) {
      BOOST_TEST_CONTEXT(trap) {
        BOOST_TEST(kinds("PROJECT=", trap, "\nALSO=${PROJECT}\nURL=u") == "notice");
        BOOST_TEST(web.url == "u");
        BOOST_TEST(kinds("URL=", trap, "\nURL=u") == "");
        BOOST_TEST(kinds("URL=", trap) == "fails");
        BOOST_TEST(kinds("LABEL_A=", trap) == "fails");
        BOOST_TEST(kinds("URL=", trap, "\nURL=${URL}/x") == "fails");
        BOOST_TEST(kinds("X=", trap, "\nY=${X}\nURL=${Y:-u}") == "fails");
        BOOST_TEST(kinds("LOGIN_FILE=", trap) == "fails");
        variables = {{"URL", "u"}, {"LOGIN", "l"}};
        BOOST_TEST(kinds("URL=", trap) == "");
        BOOST_TEST(kinds("LOGIN_FILE=", trap) == "notice");
        variables.clear();
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(AKeyThatIsExcusedGetsNoWrongValueAndShowsNoSecret) {
  Web web;
  BOOST_TEST(LoadInto(web, "PROJECT=${USER}-x\nSIGNING_OF=k9$zebra\nB_PASSWORD=ab #zebra") ==
             "notice@1:9 notice@2:14 notice@3:15");
  BOOST_TEST((!env.TryGetValue("PROJECT") && !env.Get<std::string>("PROJECT")));
  BOOST_TEST(Lacks(Log(env), "zebra"));
  BOOST_TEST(Lacks(Log(env), "fail_on_warning"));
}

BOOST_AUTO_TEST_CASE(AnErrorOfSyntaxStaysFatalAndSoDoesADemand) {
  Web web;
  for (const char* text :
       {"OTHER='open", "OTHER=${X:?set it}", "A=${B}\nB=${A}", "URL='open\nURL=u"})
    BOOST_TEST(Contains(LoadInto(web, text), "!"));
}

BOOST_AUTO_TEST_CASE(ALineThatSwallowsAFieldsStaysFatal) {
  Web web;
  for (const char* text :
       {"OTHER=\"oops\nTLS=true\nSIZE=24\"", "DIR=E:\\\nexport TLS = true", "DIR=x\\\nLABEL_A=1",
        "URL=${X:-}\nDIR=x\\\nX=1", "URL=\npg://db/shop", "X='oops\nURL: u\nY=1'",
        "X='oops\nURL<<E\nY=1'", "X='oops\n#include \"x\"\nY=1'", "DIR=x\\\nLOGIN_FILE=f"})
    BOOST_TEST(Contains(LoadInto(web, text), "warning!"), text);
  for (const char* text :
       {"OTHER=\"oops\nSIZE=24\"", "TLS=on\nLogging:Level=Debug", "OTHER=\npg://db"})
    BOOST_TEST(LoadInto(web, text).starts_with("notice"), text);
}

BOOST_AUTO_TEST_CASE(AFileThatIsIncludedTwiceKeepsItsWarning) {
  Web web;
  Write("twice.env", "URL=#fff");
  BOOST_TEST(LoadInto(web, "#include \"twice.env\"\n#include \"twice.env\"") == "warning!@1:5");
}

BOOST_AUTO_TEST_CASE(AnAssignmentInsideAnotherLineNeedsThatLine) {
  Web web;
  options.dialect = Dialect::kPosix;
  options.strict_undefined = false;
  BOOST_TEST(LoadInto(web, "OTHER=${URL:=$NOPE/x}") == "warning!@1:14");
}

BOOST_AUTO_TEST_CASE(NothingIsExcusedPastTheLimitOfErrors) {
  Web web;
  limits.max_errors = 2;
  BOOST_TEST(Contains(LoadInto(web, "A=#a\nB=#b\nURL=#c"), "!"));
}

BOOST_AUTO_TEST_CASE(AnotherProgramsKeyFileIsExcusedToo) {
  Web web;
  options.key_directories = {{"keys"}};
  Write("keys/OTHER", ToyCipher::Seal("x"));
  BOOST_TEST(LoadInto(web, "") == "notice@1:1");
  Write("keys/URL", "\xEF\xBB\xBFu");
  BOOST_TEST(LoadInto(web, "") == "notice@1:1 warning!@1:1");
}

BOOST_AUTO_TEST_CASE(AnEmptyVariableThatHidesAValueGetsANotice) {
  Web web;
  Write("login", "zebra");
  variables = {{"TLS", ""}, {"HOST", ""}, {"BANNER", ""}, {"OTHER", ""}, {"LOGIN", ""}};
  for (const char* text :
       {"TLS=true", "TLS=${TLS:-true}", "HOST=h\nURL=${HOST}", "LOGIN_FILE=login"}) {
    BOOST_TEST(LoadInto(web, text) == "notice@1:1", text);
    BOOST_TEST(Contains(
        Said(),
        "is empty, and hides this value; unset the variable, or set ignore_empty_variables"));
    BOOST_TEST((!web.tls && web.url.empty() && web.login.Reveal().empty()));
  }
  for (const char* text : {"", "TLS=", "TLS=true\nTLS=", "TLS=${TLS:-}", "BANNER=hi", "OTHER=x"})
    BOOST_TEST(LoadInto(web, text) == "", text);
  const DotEnv plain = Parse("TLS=true", {.do_not_override_existing = true});
  BOOST_TEST(Problems(plain) == "");
  BOOST_TEST(Problems(Binder(plain).Group("", web).Warnings()) == "notice@1:1");
  BOOST_TEST(Problems(Check(plain.GetSnapshot())) == "notice@1:1");

  options = RecommendedOptions();
  BOOST_TEST(LoadInto(web, "TLS=true\nLOGIN_FILE=login") == "");
  BOOST_TEST((web.tls && web.login.Reveal() == "zebra" && web.banner == "hello"));
}

BOOST_AUTO_TEST_CASE(AVariableThatIsItsLinesTextGetsANotice) {
  Web web;
  const Variables rows{{"\"zebra\"", "quotes"},
                       {"'zebra' # why", "quotes"},
                       {"zebra # why", "comment"},
                       {"${X:-zebra}", "references"},
                       {"zebra ", "blanks"}};
  for (const auto& [written, part] : rows) {
    variables = {{"URL", written}, {"OTHER", written}};
    BOOST_TEST(LoadInto(web, text::Concat({"URL=", written, "\r\nOTHER=", written,
                                           "\nURL=local"})) == "notice@1:1");
    BOOST_TEST(
        (web.url == written && Contains(Said(), part + " still on") && Lacks(Said(), "zebra")));
  }
  variables = {{"URL", "\"a\""}};
  for (const char* text : {"URL=a", "URL='\"a\"'", "URL=\"ab\"", ""})
    BOOST_TEST(LoadInto(web, text) == "", text);
  BOOST_TEST(Problems(Parse("URL=\"a\"", ServiceOptions())) == "notice@1:1");
  BOOST_TEST(Problems(Parse("URL=\"a\"")) == "");
  variables = {{"URL", "k9$tiger"}};
  BOOST_TEST(LoadInto(web, "URL=k9$tiger") == "");
}

BOOST_AUTO_TEST_CASE(AValueFromOutsideTheProjectGetsANotice) {
  Web web;
  directory = "home/src/repo/app";
  parent_depth = 3;
  Write("home/src/.env", "TLS=true\nUNUSED=1\n#include \"more.env\"");
  Write("home/src/more.env", "\nHOST=h");
  Write("home/src/repo/.env", "BANNER=top");
  BOOST_TEST(LoadInto(web, "URL=${HOST}") == "");
  Write("home/src/repo/.git/HEAD", "");
  BOOST_TEST(LoadInto(web, "URL=${HOST}") == "notice@1:1 notice@2:1");
  BOOST_TEST(
      (web.tls && Contains(Said(), "TLS comes from a file that was found above the repository")));
  BOOST_TEST(LoadInto(web, "TLS=false") == "");

  std::filesystem::remove_all("home/src/repo/.git");
  Write("home/.env", "LABEL_A=1");
  variables = {{"HOME", Path("home")}};
  BOOST_TEST(LoadInto(web, "") == "notice@1:1");
  BOOST_TEST(Contains(Said(), "in the home directory"));
  options.search_user_home = true;
  BOOST_TEST(LoadInto(web, "") == "");
  options = RecommendedOptions();
  Write("home/src/repo/.git", "");
  BOOST_TEST(LoadInto(web, "") == "");
  BOOST_TEST((!web.tls && web.banner == "top"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
