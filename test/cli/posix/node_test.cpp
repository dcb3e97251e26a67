#include "support/program.hpp"

namespace dotenv::test {

struct NodeSandbox : ToolSandbox {
  // Emits the module for c.json, and prints what it exports.
  Outcome RunModule(const std::string& runtime) const {
    Write(
        "c.mjs",
        Tool({"resolve", "c.json", "--emit", "js", "--runtime", runtime, "--out-dir", "out"}).out);
    Write("main.mjs", "import c from './c.mjs'; console.log(JSON.stringify(c));");
    return Execute({"node", "main.mjs"});
  }
  Outcome Resolve() const {
    return Tool({"resolve", "c.json", "--parent-depth", "0", "--out-dir", "out"});
  }
};

BOOST_FIXTURE_TEST_SUITE(node, NodeSandbox)

BOOST_AUTO_TEST_CASE(EitherRuntimeAgreesWithTheEvaluator) {
  variables = {{"PORT", " 80 "}, {"DIR", "//srv//"}, {"EMPTY", ""},
               {"ON", "true"},   {"HOME", "/h"},     {"TMPDIR", "/t"}};
  Write(
      "c.json",
      R"x({"port": "$PORT:number", "on": "$ON:boolean", "off": "($NO || 1):boolean", "__proto__": {"a b": [1.5, null]},
    "paths": ["$DIR/a", "($NO || __tmpdir__)/b", "__outdir__/c", "($NO || ./d):path", "__homedir__", "$EMPTY/e"],
    "lazy": ["($EMPTY || $NO)", "(($NO || $NO2)/x || $ON)", "(($NO || $DIR)/x || y)", "($NO || ($NO2 || http://h//x))/y"],
    "text": "\"); process.exit(3); // ${x} `\u2028</script>\n\\"})x");
  Write("adapter.mjs", R"(export const envOr = (name, fallback) => process.env[name] ?? fallback;
    export function env(name) { if (name in process.env) return process.env[name]; throw new Error(name); }
    export const outdir = () => process.cwd() + "/out", tmpdir = async () => env("TMPDIR"), homedir = async () => env("HOME");
    export const joinPath = (...parts) => parts.filter((part) => part).join("/").replace(/([^:])\/+/g, "$1/");)");
  for (const char* runtime : {"./adapter.mjs", "inline"}) {
    const Outcome module = RunModule(runtime);
    BOOST_REQUIRE_MESSAGE(module.status == 0, module.err);
    BOOST_TEST((module.Json() == Resolve().Json()), module.out);
  }
}

BOOST_AUTO_TEST_CASE(TheInlineRuntimeAgreesInEdgeCases) {
  variables = {{"N", " +8.5e1 "},        {"ON", "true"},   {"EMPTY", ""},
               {"URL", "https://h//a/"}, {"ROOT", "///r"}, {"HOME", "/home/u"},
               {"TMPDIR", "/scratch/"}};
  Write(
      "c.json",
      R"j({"n": "$N:number", "on": "$ON:boolean", "e": "($EMPTY || x)", "f": "($NO || $NO2 || 3):number",
    "paths": ["$URL/v1", "$ROOT/x", "$EMPTY/x", "__outdir__/s", "__tmpdir__/c", "__homedir__/.c", "($NO/x || ./d):path"],
    "__proto__": {"a`${b}": "\\$1 é"}})j");
  for (const char* out_dir : {"", "/elsewhere"}) {
    variables["SHOVEL_OUTDIR"] = out_dir;
    const Outcome module = RunModule("inline");
    BOOST_REQUIRE_MESSAGE(module.status == 0, module.err);
    BOOST_TEST((module.Json() == Resolve().Json()), module.out);
  }
}

BOOST_AUTO_TEST_CASE(TheInlineRuntimeRefusesWhatTheEvaluatorDoes) {
  Write("c.json", R"({"port": "$N:number"})");
  BOOST_TEST(Contains(RunModule("inline").err, "Required variable N is not set"));
  for (const char* text : {"", "0x10", "zebra42", "Infinity", "1e999"}) {
    variables["N"] = text;
    const std::string err = RunModule("inline").err;
    BOOST_TEST(
        (Resolve().status == 1 && Contains(err, "port is not a number") && Lacks(err, "zebra42")),
        text);
  }
  variables["N"] = "9007199254740993";
  BOOST_TEST(Contains(RunModule("inline").err, "port has more digits"));
}

BOOST_AUTO_TEST_CASE(AModuleOfOnesOwn) {
  Write("c.json", R"(["$A"])");
  Write(
      "my'own.mjs",
      "export const env = (name) => `<${name}>`, envOr = 0, outdir = 0, tmpdir = 0, joinPath = 0;");
  BOOST_TEST(RunModule("./my'own.mjs").out == "[\"<A>\"]\n");
  BOOST_TEST(Tool({"resolve", "c.json", "--runtime", "inline"}).status == 2);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
