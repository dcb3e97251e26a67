#include <dotenv/edit.hpp>
#include <random>

#include "host/environment.hpp"
#include "host/path.hpp"
#include "host/stack.hpp"
#include "support/live.hpp"
#include "support/program.hpp"
#include "support/shapes.hpp"
#include "support/windows/start.hpp"

namespace dotenv::test {

class WindowsSandbox : public ToolSandbox {
 public:
  WindowsSandbox() {
    std::filesystem::create_directory("my tools");
    std::filesystem::copy_file(DOTENV_PROBE, "my tools/probe.exe");
    const auto process = host::Environment::OfProcess();
    for (const char* name : {"COMSPEC", "PATH", "SystemRoot"})
      variables[name] = process.Find(name, true).value_or("");
  }

  bool LingererEnds() const {
    const host::Handle process(
        ::OpenProcess(SYNCHRONIZE, FALSE, static_cast<DWORD>(std::stoul(Read("pid")))));
    return !process.IsOpen() || ::WaitForSingleObject(process.Get(), 30'000) == WAIT_OBJECT_0;
  }
};

BOOST_FIXTURE_TEST_SUITE(windows, WindowsSandbox)

BOOST_AUTO_TEST_CASE(KeysAndVariablesIgnoreCaseByDefault) {
  const ScopedVariable outer("Dotenv_Test_Outer", "żółć");
  DotEnv env;
  BOOST_TEST(env.LoadString("name=1\nNAME=2\nA=$DOTENV_TEST_OUTER\ndotenv_test_outer=x",
                            {.do_not_override_existing = true})
                 .has_value());
  BOOST_TEST(Values(env) == "NAME=2|A=żółć");
}

BOOST_AUTO_TEST_CASE(AppDataAndTheUserProfile) {
  variables = {{"APPDATA", Path("Roaming")}, {"USERPROFILE", Path("Użytkownik")}};
  Write("Roaming/MaxLogic/.env", "A=appdata\nB=appdata");
  Write("Użytkownik/.env", "B=profile");
  BOOST_TEST(Tool({"print", "--appdata", "--home", "--parent-depth", "0"}).out ==
             "A=appdata\nB=profile\n");
}

BOOST_AUTO_TEST_CASE(PathFunctionsKnowDrivesAndUncPaths) {
  CheckRows(*this, {
                       {R"(A=$[ join('D:/a', '..', 'b') ])", R"(A=D:\b)"},
                       {R"(A=$[ join('C:/a', 'D:/b') ])", R"(A=D:\b)"},
                       {R"(A=$[ abspath('//host/share/a/../../b') ])", R"(A=\\host\share\b)"},
                       {R"(A=$[ dirname('C:\\x') + basename('C:\\a\\b.txt') ])", R"(A=C:\b.txt)"},
                   });
}

BOOST_AUTO_TEST_CASE(CommandsGoThroughCmd) {
  Write("ü dir/hello.bat", "\xEF\xBB\xBF@echo off\r\necho hello %~1\r\n");
  Write("plain.cmd", "\xEF\xBB\xBF@echo plain\r\n");
  CheckRows(*this,
            {
                {"A=$(echo one& echo two)", "A=one\ntwo"},
                {"A=$(echo merged 1>&2)", "A=merged"},
                {R"(A=$("ü dir\\hello.bat" "--flag with space"))", "A=hello --flag with space"},
                {"A=$(plain.cmd)", "A=plain"},
                {R"(A=$("my tools\\probe.exe" args "żó łć"))", "A=[żó łć]"},
                {"A=$(echo ü)", "A=ü"},
                {"A=$(exit 7)", "A=", "command@1:3"},
            },
            {.allow_command_subst = true});
  BOOST_TEST(Contains(Log(Parse("A=$(echo x)", {.allow_command_subst = true})),
                      "cmd.exe /S /C \"echo x\""));
  BOOST_TEST(std::distance(std::filesystem::directory_iterator(host::FromUtf8("ü dir")), {}) == 1);
}

BOOST_AUTO_TEST_CASE(ALoadedValueCannotBecomeACommand) {
  CheckRows(*this,
            {
                {"N='a b'\nA=$(echo %N%)", "N=a b|A=a b"},
                {"N='x & echo ran> ran'\nA=$(echo %N%)", "N=x & echo ran> ran", "command!@2:3"},
                {"N='x\" & echo ran> ran'\nA=$(echo \"%n:a=b%\" $N)", "N=x\" & echo ran> ran",
                 "command!@2:3"},
                {"N='x & y'\nA=$(\"my tools\\\\probe.exe\" env N & rem $N)", "N=x & y|A=x & y"},
            },
            {.allow_command_subst = true});
  BOOST_TEST(!std::filesystem::exists("ran"));
}

BOOST_AUTO_TEST_CASE(TheDeadlineAndTheCapKillTheWholeTree) {
  CheckRows(*this, {{R"(A=$("my tools\\probe.exe" flood))", "", "command!@1:3"}},
            {.allow_command_subst = true});
  limits.command_timeout = std::chrono::seconds(5);
  CheckRows(*this, {{R"(A=$(cmd /C "my tools\\probe.exe" linger))", "", "command!@1:3"}},
            {.allow_command_subst = true});
  BOOST_TEST(LingererEnds());
}

BOOST_AUTO_TEST_CASE(RunQuotesArgumentsAndPassesOnTheStatus) {
  Write("f", "Path='" + Path("my tools") + "'\nA=żółć");
  BOOST_TEST(Tool({"run", "-f", "f", "--", "probe", "args", "", "a b", "q\"q", "end\\", "a\\\" b\\",
                   "ż&%x%"})
                 .out == "[][a b][q\"q][end\\][a\\\" b\\][ż&%x%]");
  BOOST_TEST(Tool({"run", "-f", "f", "--", "probe", "env", "A"}).out == "żółć");
  BOOST_TEST(Tool({"run", "-f", "f", "--", "probe.exe", "exit", "300"}).status == 300);
  BOOST_TEST(Tool({"run", "-f", "f", "--", "gone"}).status == 127);

  Write("my tools/say.cmd", "@echo %1\r\n");
  BOOST_TEST(Tool({"run", "-f", "f", "--", "say", "a&b"}).out == "\"a&b\"\r\n");
  BOOST_TEST(Tool({"run", "-f", "f", "--", "say", "%A%"}).status == 126);
}

BOOST_AUTO_TEST_CASE(RunRedactsABatchFileAndWhatItStarts) {
  Write(".env", "API_TOKEN=zebra42");
  Write("say.cmd",
        "@echo a %API_TOKEN%\r\n@echo %API_TOKEN% b>&2\r\n"
        "@\"my tools\\probe.exe\" env API_TOKEN\r\n@exit /b 300\r\n");
  const Outcome outcome = Tool({"run", "--redact", "--", "./say"});
  BOOST_TEST(outcome.status == 300);
  BOOST_TEST(outcome.out == "a ********\r\n********");
  BOOST_TEST(outcome.err == "******** b\r\n");
}

BOOST_AUTO_TEST_CASE(RunTakesItsChildWithItWhenKilled) {
  Write("streams/in", "");
  const host::Handle tool = StartProgram(
      {DOTENV_TOOL, "run", "-f", "-", "--", "my tools/probe", "linger"}, {}, Path("streams") + "/");
  BOOST_REQUIRE(Eventually([this] { return Read("pid").ends_with('\n'); }));
  ::TerminateProcess(tool.Get(), 1);
  BOOST_TEST(LingererEnds());
}

BOOST_AUTO_TEST_CASE(AProgramMayLeaveTheJobOfRunButNotOfACommand) {
  BOOST_TEST(Tool({"run", "--", "my tools/probe", "break-away"}).status == 0);
  CheckRows(*this, {{R"(A=$("my tools\\probe.exe" break-away))", "A=", "command@1:3"}},
            {.allow_command_subst = true});
}

BOOST_AUTO_TEST_CASE(SetReplacesTheFileRatherThanRewritingIt) {
  Write(".env", "A=1\r\n");
  const auto before = host::Stat(Path(".env")).value().id;
  BOOST_TEST((SetValue(".env", "B", "2") && SetValue(".env.secret", "K", "3")));
  BOOST_TEST(Read(".env") == "A=1\r\nB=2\r\n");
  BOOST_TEST((host::Stat(Path(".env")).value().id != before));
  BOOST_TEST(Load().GetValue("K") == "3");
}

// Gives its text to the first that connects, and to nobody else.
class OneShotPipe {
 public:
  explicit OneShotPipe(const std::string& text)
      : path(R"(\\.\pipe\dotenv-)" + std::to_string(std::random_device()())) {
    host::Handle pipe(::CreateNamedPipeW(host::Widen(path).c_str(), PIPE_ACCESS_OUTBOUND, 0, 1,
                                         4096, 0, 0, nullptr));
    BOOST_REQUIRE(pipe.IsOpen());
    std::thread([pipe = std::move(pipe), text] {
      ::ConnectNamedPipe(pipe.Get(), nullptr);
      host::WriteAll(pipe.Get(), text);
      ::FlushFileBuffers(pipe.Get());
      ::DisconnectNamedPipe(pipe.Get());
    }).detach();
  }

  const std::string path;
};

BOOST_AUTO_TEST_CASE(EachPipeGivesItsOwnBytes) {
  const OneShotPipe token("t");
  const OneShotPipe inner("C=3");
  const OneShotPipe outer("B=2\n#include \"" + inner.path + "\"");
  const OneShotPipe first("A=1\nTOKEN_FILE='" + token.path + "'");
  DotEnv env;
  const LoadResult loaded = env.LoadFiles({first.path, outer.path}, {.file_keys = {"TOKEN"}});
  BOOST_TEST(loaded.has_value(), Log(env));
  for (const auto& [key, value] : Variables{{"A", "1"}, {"B", "2"}, {"C", "3"}, {"TOKEN", "t"}})
    BOOST_TEST(env.GetValue(key) == value);
}

BOOST_AUTO_TEST_CASE(ADeepValueIsRefusedBeforeTheStackEnds) {
  limits.max_nesting = 1024;
  const std::string text =
      "A=$[" + Repeat("1||1&&1==1<1+1*(", 1000) + "1" + Repeat(")", 1000) + "]";
  // It leaves less than 200 KiB.
  const std::function<std::string()> descend = [&] {
    const volatile char frame[1 << 16] = {};
    return host::StackGuard().IsLow(150 << 10) ? Log(Parse(text)) : descend() + frame[0];
  };
  BOOST_TEST(Contains(descend(), "this thread's stack allows"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
