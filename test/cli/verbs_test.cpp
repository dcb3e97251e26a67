#include "support/program.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(verbs, ToolSandbox)

using namespace std::string_literals;

BOOST_AUTO_TEST_CASE(HelpHasExamplesAndWrongUsageExitsTwo) {
  for (const char* verb :
       {"print", "get", "run", "trace", "check", "explain", "set", "unset", "compare", "convert",
        "resolve", "punktum", "diff", "sync", "github-env"}) {
    const Outcome help = Tool({verb, "--help"});
    BOOST_TEST(help.status == 0);
    BOOST_TEST(Contains(help.out, "Examples:\n  dotenvctl "s + verb));
    BOOST_TEST(Contains(Tool({"--help"}).out, "\n  "s + verb));
  }
  const std::vector<std::vector<std::string>> wrong = {{},
                                                       {"prnt"},
                                                       {"get"},
                                                       {"print", "--nope"},
                                                       {"print", "--format", "xml"},
                                                       {"print", "--dialect", "x"},
                                                       {"print", "-f", "a", "b"},
                                                       {"print", "--command-timeout", "5"},
                                                       {"print", "--limit", "x=1"},
                                                       {"convert"},
                                                       {"set", "K"},
                                                       {"resolve"}};
  for (const auto& arguments : wrong) {
    const Outcome outcome = Tool(arguments);
    BOOST_TEST((outcome.status == 2 && outcome.out.empty() && !outcome.err.empty()), outcome.err);
  }
}

BOOST_AUTO_TEST_CASE(PrintFormats) {
  Write("f", "B=\"it's\\n\"\nA=é\na.b=1");
  BOOST_TEST(Tool({"print", "-f", "f"}).out == "B=\"it's\\n\"\nA='é'\na.b=1\n");
  BOOST_TEST(Tool({"print", "-f", "f", "--format", "binary", "--sorted"}).out ==
             "A=é\0B=it's\n\0a.b=1\0"s);
  BOOST_TEST(Text(Tool({"print", "-f", "f", "--format", "json"}).Json().at("B")) == "it's\n");
  const Outcome shell = Tool({"print", "-f", "f", "--format", "shell", "--export"});
  BOOST_TEST(shell.out == "export B='it'\"'\"'s\n'\nexport A='é'\n");
  BOOST_TEST(Contains(shell.err, "warning: a.b is no name in a shell"));
}

BOOST_AUTO_TEST_CASE(AFatalErrorPrintsNothingUnlessToldToKeepGoing) {
  const Outcome failed = Tool({"print", "-f", "-"}, "A=1\n?");
  BOOST_TEST((failed.status == 1 && failed.out.empty()));
  BOOST_TEST(Contains(failed.err, "<stdin>:2:1: error: "));
  const Outcome partial = Tool({"print", "-f", "-", "--keep-going"}, "A=1\n?");
  BOOST_TEST((partial.status == 0 && partial.out == "A=1\n"));
  BOOST_TEST(Tool({"print", "-f", "gone"}).status == 1);
  BOOST_TEST(Tool({"print", "-C", "gone"}).status == 1);
}

BOOST_AUTO_TEST_CASE(GetPrintsTheEffectiveValue) {
  variables["OUTER"] = "żółć";
  Write("f", "OUTER=file\nPORT=80");
  BOOST_TEST(Tool({"get", "OUTER", "-f", "f", "--no-override"}).out == "żółć\n");
  const Outcome absent = Tool({"get", "PROT", "-f", "f"});
  BOOST_TEST(absent.status == 1);
  BOOST_TEST(Contains(absent.err, "did you mean PORT?"));
}

BOOST_AUTO_TEST_CASE(LoadOptionsReachTheLoad) {
  Write("f", "URL=$A:$B");
  Write("k/A", "key\n");
  Write("s/B", "zebra42\n");
  BOOST_TEST(Tool({"get", "URL", "-f", "f", "--keys-dir", "k", "--secrets-dir", "s"}).out ==
             "key:zebra42\n");
  BOOST_TEST(
      Lacks(Tool({"explain", "-f", "f", "--keys-dir", "k", "--secrets-dir", "s"}).out, "zebra42"));
  BOOST_TEST(
      Contains(Tool({"print", "-f", "k/A", "--limit", "max_file_size=2"}).err, "limit of 2 bytes"));
}

BOOST_AUTO_TEST_CASE(CheckAndExplain) {
  Write("f", "A=1\nA=2\nCODE=zebra42");
  Write("schema", "A=\n# @sensitive\nCODE=");
  BOOST_TEST(Tool({"check", "-f", "f"}).status == 0);
  BOOST_TEST(Tool({"check", "-f", "f", "--fail-on-warning"}).status == 1);
  BOOST_TEST(Tool({"check", "-f", "f", "--format", "github"})
                 .out.starts_with("::warning file=f,line=2,col=1::"));
  BOOST_TEST(Tool({"check", "-f", "f", "--format", "json", "--schema", "schema"})
                 .Json()
                 .at("ok")
                 .get<bool>());
  BOOST_TEST(Tool({"check", "-f", "f", "--format", "sarif", "--schema", "gone"}).status == 1);
  BOOST_TEST(Lacks(Tool({"explain", "CODE", "-f", "f", "--schema", "schema"}).out, "zebra42"));
  BOOST_TEST(Contains(Tool({"explain", "CODE", "-f", "f", "--schema", "schema", "--reveal"}).out,
                      "zebra42"));
  BOOST_TEST(Tool({"explain", "-f", "f", "--format", "json"}).Json().at("keys").size() == 2U);
  BOOST_TEST(Tool({"explain", "NOPE", "-f", "f"}).status == 1);
}

BOOST_AUTO_TEST_CASE(CompareGroupsToolsAndMasksSecrets) {
  const std::vector<std::string> compare{"compare", "-f", "-", "--dialects",
                                         "native,nodejs,docker"};
  BOOST_TEST(Tool(compare, "A=1\n").status == 0);
  const Outcome outcome =
      Tool(compare, "A=x#y\nTOKEN='zebra42'\nB=$(echo ran>ran)\nPRIVATE_KEY=\"top\nzebra42==\"\n");
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(Contains(outcome.out, "A\n  \"x#y\"  <- native, docker\n  \"x\"  <- nodejs\n"));
  BOOST_TEST(Contains(
      outcome.out,
      "TOKEN\n  ******** (variant 1)  <- native, nodejs\n  ******** (variant 2)  <- docker\n"));
  BOOST_TEST(Lacks(outcome.out, "zebra42"));

  Write("f", "export A=$(echo ran>ran)\n");
  const auto json = Tool({"compare", "-f", "f", "--format", "json", "--allow-commands"}).Json();
  BOOST_TEST(Text(json.at("refusals").at(0).at("dialect")) == "posix");
  BOOST_TEST(!std::filesystem::exists("ran"));
}

BOOST_AUTO_TEST_CASE(VerbsThatPrintValuesKeepSecretsOffStandardError) {
  Write(".env", "TLS_KEY=MIIE\nzebra+42==\n");
  for (std::vector<std::string> line : {std::vector<std::string>{"print"},
                                        {"print", "--format", "shell"},
                                        {"convert", "--to", "posix"},
                                        {"punktum", "-r", "-p"}}) {
    line.emplace_back("--dialect=nodejs");
    const std::string err = Tool(line).err;
    BOOST_TEST(Contains(err, "********"));
    BOOST_TEST(Lacks(err, "zebra"));
  }
}

BOOST_AUTO_TEST_CASE(ConvertWritesAllOrNothing) {
  BOOST_TEST(Tool({"convert", "-f", "-", "--to", "docker"}, "A='a b'\nB=${A}").out ==
             "A=a b\nB=a b\n");
  const Outcome refused = Tool({"convert", "-f", "-", "--to", "docker"}, "A=1\nCERT=a\\nb");
  BOOST_TEST((refused.status == 1 && refused.out.empty()));
  BOOST_TEST(Contains(refused.err, "CERT"));
}

BOOST_AUTO_TEST_CASE(ResolveCanStopAfterCompiling) {
  BOOST_TEST(Tool({"resolve", "-", "--list-required"}, R"(["$B", "$A"])").out ==
             "[\n  \"A\",\n  \"B\"\n]\n");
  BOOST_TEST(
      Contains(Tool({"resolve", "-", "--emit", "js"}, R"({"a": "$A"})").out, "a: env(\"A\"),"));
}

BOOST_AUTO_TEST_CASE(PunktumDefaults) {
  variables = {{"OUTER", "outer"}};
  Write(".env", "OUTER=file\nB=1\nB=2\nA=\"it's $OUTER\"\n");
  BOOST_TEST(Contains(Tool({"punktum", "-p"}).out, "OUTER='outer'\n"));
  BOOST_TEST(Contains(Tool({"punktum", "-p"}).out, "A='it'\"'\"'s outer'\n"));
  BOOST_TEST(Tool({"punktum", "-r", "-p", "--sorted", "--export"}).out ==
             "export A='it'\"'\"'s file'\nexport B='1'\nexport OUTER='file'\n");
  BOOST_TEST(
      Contains(Tool({"punktum", "--override", "true", "--print-env", "--binary"}).out, "\0B=2\0"s));
  BOOST_TEST(Tool({"punktum", "--sorted"}).status == 1);
}

BOOST_AUTO_TEST_CASE(PunktumVariablesAndLenientMode) {
  Write("x", "?\nA=\xFC\n");
  variables = {{"DOTENV_CONFIG_PATH", "x"}, {"DOTENV_CONFIG_ENCODING", "latin1"}};
  BOOST_TEST(Tool({"punktum", "-r", "-p"}).status == 1);
  const Outcome lenient = Tool({"punktum", "-r", "-p", "--strict=false", "--file=gone", "-f", "x"});
  BOOST_TEST(lenient.out + lenient.err == "A='ü'\n");
  BOOST_TEST(
      Contains(Tool({"punktum", "-r", "-p", "--strict=0", "--debug=1"}).err, "x:1:1: warning"));
  for (const char* name : {"NodeJS", "JavaScriptDotenv", "PythonDotenvCLI", "py-dotenv",
                           "ComposeGo", "GoDotenv", "RubyDotenv", "JavaDotenv"}) {
    variables["DOTENV_CONFIG_DIALECT"] = name;
    BOOST_TEST(Tool({"punktum", "-r", "-p", "-f", "-"}, "A=1\n").out == "A='1'\n", name);
  }
  variables["DOTENV_CONFIG_STRICT"] = "maybe";
  BOOST_TEST(Contains(Tool({"punktum", "-p"}).err, "DOTENV_CONFIG_STRICT"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
