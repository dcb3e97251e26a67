
#include "support/program.hpp"
#include "support/shapes.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(shell, ToolSandbox)

// The script gets the tool as $0.
Outcome Shell(const ToolSandbox& sandbox, const std::string& script) {
  return sandbox.Execute({"/bin/sh", "-c", script, DOTENV_TOOL});
}

BOOST_AUTO_TEST_CASE(ShellOutputGivesBackEveryByte) {
  std::string every_byte = "'\"$(touch ran)`touch ran`\n";
  for (int byte = 1; byte < 256; ++byte) every_byte += static_cast<char>(byte);
  Write("k/V", every_byte + "\n\n");
  Write("f", "");
  BOOST_TEST(
      Shell(*this,
            R"x(eval "$("$0" print -f f --keys-dir k --format shell --export)"; printenv V)x")
          .out == every_byte + "\n\n");
  BOOST_TEST(!std::filesystem::exists("ran"));
  BOOST_TEST(Contains(Tool({"print", "-f", "f", "--keys-dir", "k", "--format", "json"}).err,
                      "V is not valid UTF-8"));
  BOOST_TEST(Tool({"print", "-f", "f", "--keys-dir", "k"}).status == 1);
}

BOOST_AUTO_TEST_CASE(RunBecomesTheCommand) {
  variables = {{"OUTER", "outer"}, {"OTHER", "x"}};
  Write("f", "A='a b'\nOUTER=file");
  BOOST_TEST(
      Tool({"run", "-f", "f", "--", "sh", "-c", "echo \"$A $OUTER $OTHER $1\"", "", "--help"})
          .out == "a b file x --help\n");
  BOOST_TEST(Tool({"run", "-f", "f", "--replace", "--no-override", "env"}).out ==
             "A=a b\nOUTER=outer\n");
  BOOST_TEST(Tool({"run", "-f", "f", "echo", "-n", "--", "-f"}).out == "-- -f");
  BOOST_TEST(Tool({"run", "-f", "f", "--", "sh", "-c", "exit 7"}).status == 7);
  BOOST_TEST(Tool({"run", "-f", "f", "--", "sh", "-c", "kill -TERM $$"}).status == 128 + 15);
  BOOST_TEST(Shell(*this, R"(exec "$0" run -f f -- sh -c "test \$\$ = $$")").status == 0);
  BOOST_TEST(Tool({"punktum", "-f", "f", "printenv", "A"}).out == "a b\n");
}

BOOST_AUTO_TEST_CASE(RunFailsAsEnvDoes) {
  Write("f", "");
  BOOST_TEST(Tool({"run", "-f", "gone", "--", "true"}).status == 125);
  BOOST_TEST(Tool({"run", "--nope", "--", "true"}).status == 125);
  BOOST_TEST(Tool({"run", "-f", "f"}).status == 125);
  BOOST_TEST(Tool({"run", "-f", "f", "--", "./f"}).status == 126);
  BOOST_TEST(Tool({"run", "-f", "f", "--", "./gone"}).status == 127);
}

BOOST_AUTO_TEST_CASE(RunFindsAndRefusesWhatEnvDoes) {
  const auto write_program = [this](std::string_view name, std::string_view text) {
    Write(name, text);
    std::filesystem::permissions(name, std::filesystem::perms::owner_all);
  };
  Write("f", "");
  Write("folder/x/inside", "");
  Write("plain/x", "#!/bin/sh\necho plain");
  write_program("good/x", "#!/bin/sh\necho good");
  write_program("x", "#!/bin/sh\necho here");
#if defined(__GLIBC__) || defined(__APPLE__)
  // musl gives no such file to the shell, and this machine's `env` may not be musl's.
  write_program("bare/x", "echo bare");
#endif
  write_program("orphan/x", "#!/gone\n");
  std::filesystem::create_directory("loop");
  std::filesystem::create_symlink("x", "loop/x");

  const auto compare = [this](const std::string& path, const std::string& name) {
    const auto outcome = [&](std::vector<std::string> launcher) {
      launcher.insert(launcher.begin(), {"/usr/bin/env", "PATH=" + path});
      launcher.push_back(name);
      const Outcome result = Execute(launcher);
      return text::Concat({std::to_string(result.status), " ", result.out});
    };
    BOOST_TEST_CONTEXT("PATH=" << path << " " << name) {
      const std::string expected = outcome({"/usr/bin/env"});
      BOOST_TEST(outcome({DOTENV_TOOL, "run", "-f", "f", "--"}) == expected);
      BOOST_TEST(outcome({DOTENV_TOOL, "run", "-f", "f", "--replace", "--"}) == expected);
    }
  };
  for (const char* first : {"folder", "plain", "bare", "orphan", "loop", "f", "gone", ""}) {
    for (const char* rest : {"", ":good", ":gone", ":f", ":"}) {
      compare(text::Concat({first, rest}), "x");
    }
  }
  for (const char* name : {"./f/x", "./folder", "./plain/x", "./orphan/x", "./loop/x", "./bare/x",
                           "./gone/x", "good/x/", "", ".", ".."}) {
    compare("good", name);
  }
  compare("good", Repeat("x", 300));
}

BOOST_AUTO_TEST_CASE(AClosedOrFullStandardOutputIsAFailure) {
  Write("f", "A=1");
  for (const std::string redirection : {">&-", ">/dev/full"}) {
    if (redirection == ">/dev/full" && !std::filesystem::exists("/dev/full")) continue;
    const Outcome outcome = Shell(*this, "\"$0\" print -f f " + redirection);
    BOOST_TEST(outcome.status == 1);
    BOOST_TEST(Contains(outcome.err, "cannot write to standard output"));
  }
}

BOOST_AUTO_TEST_CASE(CommandsWorkWithTheStandardStreamsClosed) {
  Write("f", "A=$(echo x; echo y >&2)");
  BOOST_TEST(Shell(*this, R"("$0" get A -f f --allow-commands <&- 2>&-)").out == "x\n");
}

BOOST_AUTO_TEST_CASE(AFailedOrKilledEditLeavesTheOldFileWhole) {
  Write(".env", "A=1\n");
  const std::string edit = "ulimit -f 1; \"$0\" set B " + Repeat("x", 5000);
  BOOST_TEST(Shell(*this, edit).status > 128);
  BOOST_TEST(Read(".env") == "A=1\n");
  BOOST_TEST(Contains(Shell(*this, "trap '' XFSZ; " + edit).err, "Cannot write"));
  BOOST_TEST(Read(".env") == "A=1\n");
  BOOST_TEST(!std::filesystem::exists(".env.dotenv-draft"));
}

// A sanitizer or an emulator needs far more address space than this.
#if !defined(__SANITIZE_ADDRESS__) && !defined(DOTENV_UNDER_QEMU)
BOOST_AUTO_TEST_CASE(BombsAreRefusedInLittleMemory) {
  Write("doubling", "K0=xx\n" + Numbered("K^=${K@}${K@}\n", 100));
  Write("includes", Repeat("#include \"big\"\n", 1000));
  Write("big", Repeat("A=$B$B\n", 149'000));
  Write("brackets", After("A=", "$[", 100'000));
  for (const std::string file : {"doubling", "includes", "brackets"}) {
    const Outcome outcome = Shell(*this, "ulimit -v 524288; \"$0\" print -f " + file);
    BOOST_TEST(outcome.status == 1);
    BOOST_TEST(Contains(outcome.err, "the limit of"));
  }
}
#endif

BOOST_AUTO_TEST_CASE(ALongChainNeedsLittleStack) {
  Write("f", Numbered("K@=${K^}\n", 50'000) + "K50000=end");
  BOOST_TEST(Shell(*this, R"(ulimit -s 256; "$0" get K0 -f f)").out == "end\n");
}

BOOST_AUTO_TEST_CASE(ACommandThatIsGivenASecretCannotEchoItAsAnError) {
  variables = {{"CI_TOKEN", "zebra42"}, {"LINK", "zebra42"}};
  Write(".env.secret", "CODE=zebra42\nLINK=old");
  for (const std::string name : {"CODE", "BUILT", "MADE", "CI_TOKEN", "LINK"}) {
    Write(".env",
          "A=$(echo \"no $" + name + "\" >&2; exit 3)\nBUILT=x$CODE\nMADE=$(echo zebra$((41+1)))");
    const Outcome outcome = Tool({"check", "--allow-commands", "--no-override"});
    BOOST_TEST(Lacks(outcome.out + outcome.err, "zebra42"), name);
    BOOST_TEST(Contains(outcome.out, "status 3"));
    BOOST_TEST(Contains(outcome.out, "so it is not shown"));
  }
  Write(".env", "HOST=db\nDB_PASSWORD=$(echo \"no $HOST\" >&2; exit 3)");
  BOOST_TEST(Tool({"check", "--allow-commands"}).err == "no db\n");
}

BOOST_AUTO_TEST_CASE(CompletionOffersEveryDialect) {
  std::string names;
  for (const Dialect dialect : AllDialects()) names.append(ToString(dialect)).append("\n");
  const std::string script = R"(source "$0"; COMP_WORDS=(dotenvctl convert --to) COMP_CWORD=3
    _dotenvctl "$1" "" --to; printf '%s\n' "${COMPREPLY[@]}")";
  BOOST_TEST(Execute({"bash", "-c", script, DOTENV_COMPLETION, DOTENV_TOOL}).out == names);
}

BOOST_AUTO_TEST_CASE(AnEditReadsNoPipeAndRunsNoCommand) {
  Write(".env", "K=1\nPW_FILE=pipe\nC=$(touch ran)\n");
  const Outcome outcome = Shell(*this, R"(mkfifo .env.local pipe
    echo layer > .env.local & echo secret > pipe &
    "$0" set K 2 --file-key PW --allow-commands && "$0" unset K --file-key PW &&
    $(command -v timeout > /dev/null && echo timeout 10) cat .env.local pipe)");
  BOOST_TEST(outcome.out + outcome.err == "layer\nsecret\n");
  BOOST_TEST(!std::filesystem::exists("ran"));
}

BOOST_AUTO_TEST_CASE(AShellIsLeftWithOneNameOfAKey) {
  Write(".env", "");
  Write("password", "zebra42");
  variables["PW_FILE"] = "password";
  const Outcome outcome =
      Shell(*this, R"x(eval "$("$0" print --format shell --export --file-key PW --env-wins)"
                       "$0" get PW --file-key PW --env-wins)x");
  BOOST_TEST(outcome.out + outcome.err == "zebra42\n");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
