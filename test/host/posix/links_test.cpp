#include <dotenv/config_expression.hpp>
#include <dotenv/edit.hpp>

#include "support/sandbox.hpp"

namespace dotenv::test {
namespace fs = std::filesystem;

// `current/../shared` is `releases/shared` to the system, and `shared` as text.
struct Deployment : Sandbox {
  Deployment() {
    fs::create_directories("releases/r1");
    fs::create_directory_symlink("releases/r1", "current");
    for (const char* name : {"db.env", ".env"}) {
      Write(std::string("releases/shared/") + name, "DB=real\n");
      Write(std::string("shared/") + name, "DB=wrong\n");
    }
  }
};

BOOST_FIXTURE_TEST_SUITE(links, Deployment)

BOOST_AUTO_TEST_CASE(DotDotLeavesTheTargetInEverySource) {
  Write("current/.env", "#include \"../shared/db.env\"");
  BOOST_TEST(Values(Load({}, "current")) == "DB=real");
  BOOST_TEST(Contains(Log(Load({}, "current")), "loaded: " + Path("releases/shared/db.env")));
  BOOST_TEST(Values(Load({.layer_names = {"../shared/db.env"}}, "current")) == "DB=real");
  BOOST_TEST(Parse("", {.key_directories = {{"current/../shared"}}}).GetValue("db.env") ==
             "DB=real");
  variables["HOME"] = Path() + "/current/../shared";
  BOOST_TEST(Values(Load({.search_user_home = true})) == "DB=real");

  DotEnv based({.parent_depth = 0});
  BOOST_TEST(based.LoadLayered("current/../shared").has_value());
  BOOST_TEST(Values(based) == "DB=real");
  DotEnv named;
  BOOST_TEST(named.LoadFiles({"current/../shared/db.env"}).has_value());
  BOOST_TEST(Values(named) == "DB=real");
  DotEnv rooted;
  rooted.SetSearchRoots({"current/../shared"});
  BOOST_TEST(rooted.LoadLayered().has_value());
  BOOST_TEST(Values(rooted) == "DB=real");
}

BOOST_AUTO_TEST_CASE(DotDotLeavesTheTargetInValues) {
  Write("current/.env", "A=../shared\nB=$[ join(CUR_DIR, '..', 'shared') ]\nC=later/../x");
  const DotEnv env = Load({}, "current");
  BOOST_TEST(env.GetPath("A") == Path("releases/shared"));
  BOOST_TEST(env.GetValue("B") == Path("releases/shared"));
  BOOST_TEST(env.GetPath("C") == Path("current/x"));
  const auto config = config::Config::CompileExpression("../shared", config::FieldType::kPath,
                                                        {.project_dir = "current"});
  BOOST_TEST(Contains(config.value().Evaluate(config::HostPlatform(env)).value().json,
                      Path("releases/shared")));
}

BOOST_AUTO_TEST_CASE(AnEditChangesTheFileThatCatShows) {
  BOOST_TEST(SetValue("current/../shared/db.env", "DB", "new").has_value());
  fs::create_symlink("current/../shared/.env", "alias");
  BOOST_TEST(UnsetValue("alias", "DB").value());
  BOOST_TEST(Read("releases/shared/db.env") + Read("releases/shared/.env") == "DB=new\n");
  BOOST_TEST(Read("shared/db.env") + Read("shared/.env") == "DB=wrong\nDB=wrong\n");
}

BOOST_AUTO_TEST_CASE(DotDotAfterNoDirectoryFindsNothing) {
  fs::create_symlink("loop/..", "loop");
  for (const std::string start : {"gone", "shared/db.env/..", "loop"}) {
    BOOST_TEST(Problems(Parse("#include \"" + start + "/../shared/db.env\"")) == "io!@1:1");
    BOOST_TEST(!SetValue(start + "/../shared/db.env", "DB", "new"));
  }
}

BOOST_AUTO_TEST_CASE(ADanglingLinkIsNotJustAMissingFile) {
  fs::create_symlink("gone", "shared/.env.local");
  BOOST_TEST(Problems(Load({}, "shared")) == "warning@0:0");
  BOOST_TEST(Contains(Log(Load({}, "shared")), "missing: " + Path("shared/.env.local")));
  BOOST_TEST(Problems(Parse("", {.key_directories = {{"shared"}}})) == "warning@0:0");
  BOOST_TEST(Problems(Parse("#include \"shared/.env.local\"")) == "io!@1:1");
  BOOST_TEST(Problems(Parse("#include_if_exists \"shared/.env.local\"")) == "");
  DotEnv env;
  BOOST_TEST(env.LoadFiles({"shared/.env.local"}).has_value());
  BOOST_TEST(Problems(env) == "warning@0:0");
}

BOOST_AUTO_TEST_CASE(ParentsAreThoseOfTheTarget) {
  Write("releases/.env", "A=near");
  Write(".env", "A=far\nB=far");
  limits.parent_depth = 2;
  DotEnv env(limits);
  BOOST_TEST(env.LoadLayered("current").has_value());
  BOOST_TEST(Values(env) + Problems(env) == "A=near|B=far");

  fs::create_directory_symlink("../releases/r1", "shared/app");
  env.Clear();
  BOOST_TEST(env.LoadLayered("shared/app").has_value());
  BOOST_TEST(Values(env) == "A=near|B=far");
  BOOST_TEST(Contains(env.GetErrors().at(0).message, Path("shared/.env") + " was not read"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
