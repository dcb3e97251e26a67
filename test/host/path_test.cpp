#include "host/path.hpp"

#include <dotenv/edit.hpp>

#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(path, Sandbox)

BOOST_AUTO_TEST_CASE(PathsByEitherPlatformsRules) {
  const host::PathRules posix{false};
  BOOST_TEST(posix.Resolve("/a/b", "../c/./d//") == "/a/c/d");
  BOOST_TEST(posix.Resolve("/a", "../../..") == "/");
  BOOST_TEST(posix.Parent("/a") == "/");

  const host::PathRules windows{true};
  BOOST_TEST(windows.Resolve(R"(C:\a\b)", "../c/d") == R"(C:\a\c\d)");
  BOOST_TEST(windows.Resolve(R"(C:\a)", R"(\x)") == R"(C:\x)");
  BOOST_TEST(windows.Resolve(R"(C:\a)", "c:x") == R"(C:\a\x)");
  BOOST_TEST(windows.Resolve(R"(C:\a)", "D:x") == R"(D:\x)");
  BOOST_TEST(windows.Resolve(R"(\\host\share\a)", R"(..\..\x)") == R"(\\host\share\x)");
  BOOST_TEST(windows.Parent(R"(\\host\share\a)") == R"(\\host\share\)");
  BOOST_TEST(windows.FileName("C:a.txt") == "a.txt");
  BOOST_TEST(!windows.IsAbsolute("/etc"));
  BOOST_TEST((windows.IsNamedPipe(R"(\\.\pipe\a)") && windows.IsNamedPipe("//host/PIPE/a/b")));
  for (const char* other : {R"(\\host\pipes\a)", R"(\\.\pipe\)", R"(C:\pipe\a)", R"(\\host)"})
    BOOST_TEST(!windows.IsNamedPipe(other), other);
}

BOOST_AUTO_TEST_CASE(WindowsGetsALongPathInItsPrefixedForm) {
  const host::PathRules windows{true};
  const std::string name(250, 'n');
  BOOST_TEST(windows.ForSystem("C:/x/../" + name) == R"(\\?\C:\)" + name);
  BOOST_TEST(windows.ForSystem(R"(\\host\share\)" + name) == R"(\\?\UNC\host\share\)" + name);
  for (const std::string& path :
       {std::string("C:/short"), name, R"(\\?\C:\)" + name, R"(\\.\pipe\)" + name})
    BOOST_TEST(windows.ForSystem(path) == path);
  BOOST_TEST(host::PathRules{false}.ForSystem("/" + name) == "/" + name);
}

BOOST_FIXTURE_TEST_CASE(ALongPathIsLoadedListedEditedAndChecked, ToolSandbox) {
  const std::string directory = Path(std::string(140, 'a') + "/" + std::string(140, 'b'));
  const auto on_disk = [](const std::string& path) {
    return host::FromUtf8(host::kNativePaths.ForSystem(path));
  };
  for (const std::string& each : {Path(std::string(140, 'a')), directory})
    std::filesystem::create_directory(on_disk(each));
  for (const char* value : {"1", "2"})
    BOOST_TEST(SetValue(host::FromUtf8(directory + "/K"), "A", value).has_value());
  BOOST_TEST(Values(Parse("", {.key_directories = {{host::FromUtf8(directory)}}})) == "K=A=2");
  std::ofstream(on_disk(directory + "/.env")) << "broken line";
  BOOST_TEST(Contains(Tool({"check", "--all", "--parent-depth", "0"}).out, "1 error"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
