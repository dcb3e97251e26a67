#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(layers, Sandbox)

BOOST_AUTO_TEST_CASE(LaterLayersAndNearerRootsWin) {
  Write(".env.secret", "A=far\nFAR=1");
  Write("p/.env", "A=1\nB=1\nC=1\nU=${C}");
  Write("p/.env.local", "B=2\nC=2");
  Write("p/.env.secret", "C=3");
  BOOST_TEST(Values(Load({}, "p")) == "A=1|FAR=1|B=2|C=3|U=3");
  limits.parent_depth = 0;
  BOOST_TEST(!Load({}, "p").TryGetValue("FAR"));
}

BOOST_AUTO_TEST_CASE(TraceRunsFromTheLowestPriority) {
  Write(".env/pyvenv.cfg", "");
  Write(".env.local", "A=1");
  BOOST_TEST(Log(Load()) == text::Concat({"considered: ", Path(".env"), "\nignored: ", Path(".env"),
                                          "\nconsidered: ", Path(".env.local"), "\nloaded: ",
                                          Path(".env.local"), "\nconsidered: ", Path(".env.secret"),
                                          "\nmissing: ", Path(".env.secret"), "\n"}));
}

BOOST_AUTO_TEST_CASE(ProfilesAndLayerNames) {
  for (const char* name :
       {".env", ".env.ci", ".env.local", ".env.ci.local", ".env.secret", "app.cfg"}) {
    Write(name, text::Concat({"L=$L ", name}));
  }
  BOOST_TEST(Load({.profile = "ci"}).GetValue("L") ==
             " .env .env.ci .env.local .env.ci.local .env.secret");
  BOOST_TEST(Load({.layer_names = {"app.cfg", ".env"}}).GetValue("L") == " app.cfg .env");
}

BOOST_AUTO_TEST_CASE(AProfileWithNoFileWarnsAndNamesTheNearest) {
  const auto hint_for = [this](const std::string& profile) {
    const std::vector<Error> errors = Load({.profile = profile}, "app").GetErrors();
    return errors.empty() ? "none" : errors.front().hint;
  };
  Write("app/.env.example", "");
  BOOST_TEST(hint_for("prod") == "none");
  Write("app/.env", "");
  BOOST_TEST(Contains(hint_for("prod"), "create .env.prod"));
  Write("app/.env.production", "");
  Write(".env.staging.local", "");
  for (const char* profile : {"prod", "prodcution", "PROD"})
    BOOST_TEST(hint_for(profile) == "did you mean production?");
  BOOST_TEST(hint_for("stage") == "did you mean staging?");
  BOOST_TEST(hint_for("qa") == "there are files for production, staging");
  BOOST_TEST(hint_for("production") + hint_for("staging") == "nonenone");
}

BOOST_AUTO_TEST_CASE(HomeAndAppDataAreOptIn) {
  variables = {{"HOME", Path("h")}, {"APPDATA", Path("r")}};
  Write("h/.env", "A=home");
  Write("h/.config/maxlogic/.env", "A=config\nB=config");
  Write("r/MaxLogic/.env", "B=appdata\nC=appdata");
  BOOST_TEST(Values(Load()) == "");
  BOOST_TEST(Values(Load({.search_user_home = true, .search_windows_profile = true})) ==
             "B=config|C=appdata|A=home");
}

BOOST_AUTO_TEST_CASE(CustomRootsReplaceTheDefault) {
  Write(".env", "BASE=1");
  Write("a/.env", "K=a");
  Write("b/.env.local", "K=b\nB=1");
  DotEnv env;
  env.SetSearchRoots({"a", {RootKind::kCustom, "b"}});
  BOOST_TEST(env.LoadLayered().has_value());
  BOOST_TEST(Values(env) == "K=a|B=1");
}

BOOST_AUTO_TEST_CASE(AMissingFileOrDirectoryFailsOnlyWhenRequired) {
  DotEnv env({.parent_depth = 0});
  BOOST_TEST(env.LoadFiles({"gone.env"}).has_value());
  BOOST_TEST(Contains(Log(env), "missing: " + Path("gone.env")));
  BOOST_TEST(Problems(env.LoadFiles({"gone.env"}, {.require_files = true}).error().errors) ==
             "io!@0:0");
  BOOST_TEST(env.LoadLayered("gone").has_value());
  BOOST_TEST(Problems(env) == "warning@0:0");
  BOOST_TEST(!env.LoadLayered("gone", {.require_files = true}));
}

BOOST_AUTO_TEST_CASE(ABrokenWinnerHidesTheLowerLayer) {
  variables["DB"] = "environment";
  Write(".env", "DB=dev");
  Write(".env.local", "DB=\"prod");
  const DotEnv env = Load();
  BOOST_TEST(Values(env) == "");
  BOOST_TEST(env.GetOr("DB", "fallback").error().message == "DB failed to load");
}

BOOST_AUTO_TEST_CASE(IncludesAreDepthFirstAndRelativeToTheirFile) {
  Write(".env", "L=1\n#include \"a/x.env\" # why\nL=${L}4\n#include_if_exists \"gone.env\"");
  Write("a/x.env", "L=${L}2\n#include \"../b/y.env\"");
  Write("b/y.env", "L=${L}3\n#include \"" + Path("żółć.env") + "\"");
  Write("żółć.env", "D=$CUR_DIR");
  const DotEnv env = Load();
  BOOST_TEST(Values(env) == "L=1234|D=" + Path());
  BOOST_TEST(Problems(env) == "");
  BOOST_TEST(Contains(Log(env), "missing: " + Path("gone.env")));
}

BOOST_AUTO_TEST_CASE(IncludeErrorsAreAtTheDirective) {
  Write("dir/x", "");
  Write("loop.env", "#include \"loop.env\"");
  CheckRows(*this, {
                       {"A=1\n#include \"gone.env\"", "A=1", "io!@2:1"},
                       {"#include_if_exists \"dir\"", "", "io!@1:1"},
                       {"#include x.env\n#include \"\"\n#include \"a\" b", "",
                        "parse!@1:1 parse!@2:1 parse!@3:14"},
                       {"#include \"loop.env\"\nA=1", "A=1", "cycle!@1:1"},
                   });
  BOOST_TEST(
      Contains(Log(Parse("#include \"loop.env\"")), Path("loop.env") + " -> " + Path("loop.env")));
}

BOOST_AUTO_TEST_CASE(KeyDirectoriesAreLiteralTopLayers) {
  Write(".env", "URL=pg://app@${HOST}/${NAME}\nNAME=file");
  Write("keys/HOST", "db\n");
  Write("keys/NAME", "$x \\n\n\n");
  Write("keys/.dotfile", "crlf\r\n");
  Write("keys/nested/IGNORED", "");
  for (const bool streaming : {false, true}) {
    const DotEnv env = Load({.streaming_evaluation = streaming, .key_directories = {{"keys"}}});
    BOOST_TEST(Values(env) == "URL=pg://app@db/$x \\n\n|NAME=$x \\n\n|.dotfile=crlf|HOST=db");
    BOOST_TEST(!env.Explain("URL").secret);
  }
  BOOST_TEST(Load({.key_directories = {{"keys", true}}}).Explain("URL").secret);

  DotEnv env;
  BOOST_TEST(env.LoadKeyDirectory("keys").has_value());
  BOOST_TEST(env.Explain("HOST").origin.value_or(Origin{}).file == Path("keys/HOST"));
  BOOST_TEST(Problems(env.LoadKeyDirectory("gone").error().errors) == "io!@0:0");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
