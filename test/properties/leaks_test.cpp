#include <dotenv/diff.hpp>
#include <sstream>

#include "api/instance.hpp"
#include "properties/secret_files.hpp"
#include "store/secrecy_facts.hpp"
#include "support/diagnostics.hpp"
#include "support/program.hpp"

namespace dotenv::test {

class SecretTree : public ToolSandbox {
 public:
  SecretTree() {
    Write("mount/MOUNTED", "zebra42");
    Write("keys/LINK", "zebra42");
    Write("schema", "# @type=int\nA=\n# @type=url\nDB_PASSWORD=\nzebr=\n");
  }

  /// Writes new layers in `p` and its parent, and chooses a new environment.
  void Grow(Dialect dialect, const std::string& listed) {
    files_.clear();
    for (const char* name : {".env", "p/.env", "p/.env.local"})
      Add(name, SomeFile(dialect, false, listed));
    Add(".env.secret", SomeFile(dialect, true, listed, {"LINK=old"}));
    Add("p/.env.secret", SomeFile(dialect, true, listed, {"#include \"included\""}));
    Add("p/included", SomeFile(dialect, true, listed));
    variables = {{"CI_SECRET", "zebra42"}, {"OUTER", "pg://u:zebra42@h"}};
    while (Chance(50)) variables[SecretName(listed)] = "zebra42";
    if (Chance(30)) variables["A"] = "outer";
  }

  const std::string& Files() const { return files_; }

  void RequireNoLeak(const std::string& shown, std::string_view context) const {
    const std::size_t leak = text::ToUpper(shown).find("ZEBRA");
    if (leak == text::kNpos) return;
    const std::string where = shown.substr(leak - std::min<std::size_t>(leak, 200), 400);
    RC_FAIL(text::Concat({where, "\n--- is shown by ", context, "\n", files_}));
  }

 private:
  void Add(const std::string& name, const std::string& content) {
    Write(name, content);
    files_ += text::Concat({"--- ", name, "\n", text::ReplaceAll(content, {"\0", 1}, "<NUL>\n")});
  }

  std::string files_;
};

namespace {

Dialect SomeDialect() { return Chance(35) ? Dialect::kNative : *rc::gen::elementOf(AllDialects()); }

LoadOptions SomeOptions(Dialect dialect) {
  LoadOptions options{.do_not_override_existing = Chance(50),
                      .case_sensitive_keys = Chance(70),
                      .strict_undefined = Chance(30),
                      .streaming_evaluation = Chance(50),
                      .expand_defaults = Chance(50),
                      .dialect = dialect,
                      .lenient = Chance(30),
                      .first_definition_wins = Chance(30),
                      .references_see_environment = Chance(50)};
  if (Chance(30)) options.key_directories.push_back({"keys"});
  if (Chance(50)) options.key_directories.push_back({"mount", true});
  return options;
}

std::vector<std::string> WithSomeFlags(std::vector<std::string> line, Dialect dialect) {
  line.insert(line.end(),
              {"-C", "p", "--parent-depth", "1", "--dialect", std::string(ToString(dialect))});
  const bool edits = line.front().ends_with("set");
  for (const std::string_view flag :
       {"--no-override", "--streaming", "--strict-undefined", "--expand-defaults",
        "--case-insensitive", "--allow-commands", "--keys-dir=keys", "--secrets-dir=mount"}) {
    if (Chance(40) && !(edits && flag.find("-dir=") != text::kNpos)) line.emplace_back(flag);
  }
  return line;
}

// What GitHub's log would show of the text, after the tool's output has reached the runner.
std::string InGithubLog(const std::string& printed, std::string text) {
  constexpr std::string_view kAddMask = "::add-mask::";
  std::vector<std::string> masks;
  text::ForEachPiece(printed, '\n', [&](std::string_view line) {
    RC_ASSERT(line.empty() || line.starts_with(kAddMask));
    if (!line.empty()) masks.push_back(text::ReplaceAll(line.substr(kAddMask.size()), "%25", "%"));
  });
  const std::string whole = text;
  for (const std::string& mask : masks) {
    for (auto pos = whole.find(mask); pos != text::kNpos; pos = whole.find(mask, pos + 1))
      text.replace(pos, mask.size(), mask.size(), '*');
  }
  return text;
}

std::vector<std::string> SomeCommandLine(Dialect dialect) {
  const std::string key = OneOf({"A", "B", "C", SecretName("LINK")});
  const std::string format = OneOf({"text", "json"});
  const std::string edited = OneOf({"p/.env", "p/.env.secret"});
  std::vector<std::string> line = *rc::gen::elementOf(std::vector<std::vector<std::string>>{
      {"trace", "--format", format},
      {"check", "--format", OneOf({format, "sarif", "github", "gitlab"})},
      {"check", "--schema", "schema"},
      {"explain", "--format", format},
      {"explain", key, "--format", format},
      {"explain", "zebr"},
      {"compare", "--format", format},
      {"compare", "--dialects", text::Concat({ToString(dialect), ",", ToString(SomeDialect())})},
      {"resolve", "--expr", "$DB_PASSWORD", "--type", OneOf({"number", "boolean"})},
      {"set", "DB_PASSWORD", OneOf({"zebra42", "zebra42\n'\"${"}), "-f", edited},
      {"unset", key, "-f", edited},
      {"diff", "--format", format,
       OneOf({"--to-profile=x", "--to-file=p/.env.local", "--to-dir=."})},
      {"sync", "--schema", "schema"},
      {"run"}});
  line = WithSomeFlags(line, dialect);
  if (line.front() == "run") line.insert(line.end(), {"--", "true"});
  if (Chance(92)) return line;
  return {"punktum",
          "--file=.env.secret",
          "--file=p/.env",
          "--debug=true",
          "--dialect=" + std::string(ToString(dialect)),
          OneOf({"--strict=true", "--strict=false"}),
          OneOf({"--override=true", "--override=false"}),
          "true"};
}

// A load's own messages take the short way to the same answer as all other diagnostics.
void RequireOneVerdict(const store::Store& store) {
  for (const std::string_view key : store.DefinedKeys()) {
    RC_ASSERT(store::SettleSecrecyOf(store, {&key, 1}).LevelOf(key) ==
              store.Secrecy().LevelOf(key));
  }
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(leaks, SecretTree)

BOOST_AUTO_TEST_CASE(TheLibraryShowsNoSecretAfterAnyLoads) {
  BOOST_TEST(Holds([this] {
    const Dialect dialect = SomeDialect();
    Grow(dialect, "LISTED");
    DotEnv env({.parent_depth = 1});
    // More loads than a store keeps definitions of, now and then.
    const int loads = Chance(3) ? 20 : *rc::gen::element(1, 1, 2, 3);
    const int layered = *rc::gen::resize(100, rc::gen::inRange(0, loads));
    const int listing = *rc::gen::resize(100, rc::gen::inRange(0, loads));
    std::string texts;
    LoadResult last;
    for (int load = 0; load < loads; ++load) {
      LoadOptions options = Isolated(SomeOptions(dialect));
      if (load == listing) options.secret_keys = {"LISTED"};
      const std::string text = load == layered ? "" : SomeFile(dialect, false, "LISTED");
      texts += "\n--- a load\n" + text;
      last = load == layered ? env.LoadLayered("p", options) : env.LoadString(text, options);
    }
    RequireOneVerdict(detail::Access::Of(env.GetSnapshot()));
    std::ostringstream shown;
    shown << AllDiagnostics(env.GetSnapshot());
    if (!last) shown << last.error();
    if (const auto expanded = env.Expand("${NO:?$A $B $LINK $LISTED}"); !expanded)
      shown << expanded.error();
    RequireNoLeak(shown.str(), std::string(ToString(dialect)) + texts);
  }));
}

BOOST_AUTO_TEST_CASE(NoVerbShowsASecretUnlessItExistsToPrintValues) {
  BOOST_TEST(Holds([this] {
    const Dialect dialect = SomeDialect();
    Grow(dialect, "API_TOKEN");
    const std::vector<std::string> line = SomeCommandLine(dialect);
    const Outcome outcome = Tool(line);
    RC_ASSERT(outcome.status != 2 && outcome.status <= 125);
    RequireNoLeak(outcome.out + outcome.err, text::Join(line, " "));
  }));
}

BOOST_AUTO_TEST_CASE(WhatGetsTheValuesCannotShowTheSecrets) {
  int handed_over = 0;
  BOOST_TEST(Holds([&] {
    const Dialect dialect = SomeDialect();
    Grow(dialect, "API_TOKEN");
    std::vector<std::string> run = WithSomeFlags({"run", "--redact"}, dialect);
    run.insert(run.end(), {"--", "env"});
    const Outcome redacted = Tool(run);
    RequireNoLeak(redacted.out + redacted.err, text::Join(run, " "));

    Write("handed", "");
    variables["GITHUB_ENV"] = Path("handed");
    const std::vector<std::string> line = WithSomeFlags({"github-env"}, dialect);
    const Outcome outcome = Tool(line);
    RequireNoLeak(outcome.err + InGithubLog(outcome.out, Read("handed")), text::Join(line, " "));
    if (redacted.status == 0 && outcome.status == 0) ++handed_over;
  }));
  BOOST_TEST(handed_over > 50);
}

BOOST_AUTO_TEST_CASE(ADiffShowsNoSecretOfEitherSide) {
  BOOST_TEST(Holds([this] {
    const Dialect dialect = SomeDialect();
    const auto load = [&] {
      Grow(dialect, "API_TOKEN");
      DotEnv env({.parent_depth = 1});
      static_cast<void>(env.LoadLayered("p", Isolated(SomeOptions(dialect))));
      return env.GetSnapshot();
    };
    const Snapshot earlier = load();
    const std::string earlier_files = Files();
    Write("saved", RenderKeyTable(earlier, {.reveal = Chance(50)}, {ReportFormat::kJson}));
    const Snapshot now = load();
    for (const ConfigDiff& diff : {Diff(earlier, now), DiffToReport(now, "saved").value(),
                                   DiffFromReport("saved", now).value()})
      RequireNoLeak(RenderDiff(diff) + RenderDiff(diff, {ReportFormat::kJson}), earlier_files);
  }));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
