// dotenv.hpp, options.hpp, snapshot.hpp and export.hpp.

#include <dotenv/dotenv.hpp>
#include <dotenv/export.hpp>
#include <dotenv/options.hpp>
#include <dotenv/snapshot.hpp>

#include "expect.hpp"

#ifndef DOTENV_API
#error "DOTENV_API is gone"
#endif

using namespace dotenv;

// A program's own names, which the using-directive must not make ambiguous.
int api, base, compare, schema, secrecy, sources, store, watch;

namespace {

using namespace compat;
using namespace std::chrono_literals;
using Paths = std::vector<std::filesystem::path>;
using Variables = std::map<std::string, std::string>;

void EveryOptionInOrder() {
  const Limits limits{.max_file_size = 4096,
                      .parent_depth = 0,
                      .max_include_depth = 4,
                      .max_files = 16,
                      .max_repeated_size = 4096,
                      .max_nesting = 8,
                      .max_value_size = 4096,
                      .max_total_size = 65536,
                      .command_timeout = 60s,
                      .max_command_output = 4096,
                      .fifo_timeout = 60s,
                      .max_errors = 10};
  const LoadOptions options{.do_not_override_existing = true,
                            .case_sensitive_keys = false,
                            .strict_undefined = true,
                            .allow_command_subst = true,
                            .search_user_home = false,
                            .search_xdg = false,
                            .search_windows_profile = false,
                            .streaming_evaluation = true,
                            .expand_defaults = true,
                            .profile = "ci",
                            .config_namespace = "shop",
                            .dialect = Dialect::kNative,
                            .encoding = Encoding::kUtf8,
                            .environment = Variables{{"OUTER", "outer"}},
                            .layer_names = {"app.env"},
                            .trust_parent_files = true,
                            .key_directories = {{.path = "keys", .secret = true}},
                            .secret_keys = {"NAME"},
                            .require_files = true,
                            .lenient = true,
                            .first_definition_wins = true,
                            .references_see_environment = true};
  Write("app.env", "NAME=shop\nNAME=late\nOUTER=file\n?\nALL=${NO:-$OUTER}-$(echo run)-$MOUNTED\n");
  Write("keys/MOUNTED", "key\n");
  DotEnv env(limits);
  const LoadResult loaded = env.LoadLayered(".", options);
  EXPECT(loaded.has_value());
  EXPECT(env.AsDictionary() ==
         Variables{{"ALL", "outer-run-key"}, {"MOUNTED", "key"}, {"NAME", "shop"}});
  EXPECT(env.GetValue("name") == "shop" && env.Explain("NAME").secret);
}

void IgnoredResults() {
  Write(".env", "A=1");
  Write("more.env", "B=2");
  Write("mount/C", "3");
  DotEnv env({.parent_depth = 0});
  env.LoadLayered();
  env.LoadFiles({"more.env", "gone.env"});
  env.LoadKeyDirectory("mount");
  env.LoadKeyDirectory(KeyDirectory{"mount", false}, {});
  env.LoadString("COMPAT_D=$A$B$C");
  env.LoadStringA("E=${CUR_FILE}", {}, "e.env");
  env.LoadStringW("F=6");
  env.Expand("$A");
  env.ExportToProcess();
  EXPECT(env.GetValue("E") == Here("e.env") && env.GetValue("F") == "6");
  EXPECT(std::string_view(std::getenv("COMPAT_D")) == "123");
}

void Getters() {
  DotEnv env;
  const SymbolResolver hook = [](const std::string& name, const std::string& file) {
    return std::optional<std::string>(name + file);
  };
  env.OnResolveSymbol(hook);
  EXPECT(env.LoadString("HOST=db\nURL=$HOST/$HOOKED"));
  std::string out;
  EXPECT(env.TryGetValue("URL") == "db/HOOKED" && env.TryGetValue("HOST", out) && out == "db");
  EXPECT(env.GetValue("GONE", "none") == "none" && env.FindSetting("HOST").value()->line == 1);
  EXPECT(env.Expand("$HOST ${CUR_FILE}", "t").value() == "db " + Here("t"));
  EXPECT(env.GetTrace().size() == 1 && env.GetErrors().empty());

  DotEnv copy(env);
  env.Clear();
  EXPECT(env.AsDictionary().empty());
  env = copy;
  const Snapshot snapshot = env.GetSnapshot();
  Snapshot other;
  EXPECT(other.Entries().empty());
  other = snapshot;
  EXPECT(other.Find("HOST") == "db" && other.FindSetting("HOST").value()->text == "db");
  EXPECT(other.Entries().front() == Snapshot::Entry("HOST", "db"));
  EXPECT(other.DefinedKeys() == std::vector<std::string_view>{"HOST", "URL"});
  EXPECT(other.Ok() && other.OmittedErrors() == 0 && other.GetErrors().empty());
  EXPECT(other.GetTrace().size() == 1 && other.Explain("HOST", {}).value == "db");
}

void Roots() {
  Write("near/.env", "R=near");
  Write("far/.env", "R=far");
  SearchRoot far;
  far.path = "far";
  EXPECT(far.kind == RootKind::kCustom);
  DotEnv env;
  env.SetSearchRoots({SearchRoot(RootKind::kProject, "near"), far, "gone"});
  EXPECT(env.LoadLayered() && env.GetValue("R") == "near");
  env.SetSearchRoots(Paths{"far"});
  EXPECT(env.LoadLayered() && env.GetValue("R") == "far");

  std::vector<RootKind> kinds;
  const Variables variables{{"HOME", "/h"}, {"XDG_CONFIG_HOME", "/x"}, {"APPDATA", "/a"}};
  for (const SearchRoot& root : DotEnv::DefaultSearchRoots(".",
                                                           {.search_user_home = true,
                                                           .search_xdg = true,
                                                           .search_windows_profile = true,
                                                           .environment = variables},
                                                           {.parent_depth = 1})) {
    if (kinds.empty() || kinds.back() != root.kind) kinds.push_back(root.kind);
  }
  EXPECT(kinds == std::vector{RootKind::kProject, RootKind::kParent, RootKind::kXdg,
                              RootKind::kHome, RootKind::kWindowsProfile});
}

void DialectsAndEncodings() {
  const std::pair<Dialect, std::string_view> dialects[] = {{Dialect::kNative, "native"},
                                                           {Dialect::kPosix, "posix"},
                                                           {Dialect::kPunktum, "punktum"},
                                                           {Dialect::kNodejs, "nodejs"},
                                                           {Dialect::kJavascript, "javascript"},
                                                           {Dialect::kRuby, "ruby"},
                                                           {Dialect::kPython, "python"},
                                                           {Dialect::kPythonCli, "python-cli"},
                                                           {Dialect::kGo, "go"},
                                                           {Dialect::kCompose, "compose"},
                                                           {Dialect::kJava, "java"},
                                                           {Dialect::kDotenvy, "dotenvy"},
                                                           {Dialect::kDocker, "docker"},
                                                           {Dialect::kSystemd, "systemd"},
                                                           {Dialect::kBinary, "binary"}};
  std::size_t index = 0;
  for (const auto& [dialect, name] : dialects) {
    EXPECT(ToString(dialect) == name && ParseDialect(name) == dialect);
    EXPECT(AllDialects().at(index++) == dialect);
  }
  const std::pair<Encoding, std::string_view> encodings[] = {
      {Encoding::kAscii, "ascii"},        {Encoding::kLatin1, "latin1"},
      {Encoding::kWindows1252, "cp1252"}, {Encoding::kUtf8, "UTF-8"},
      {Encoding::kUtf16Le, "UTF-16LE"},   {Encoding::kUtf16Be, "UTF-16BE"},
      {Encoding::kUtf32Le, "UTF-32LE"},   {Encoding::kUtf32Be, "UTF-32BE"}};
  for (const auto& [encoding, name] : encodings) EXPECT(ParseEncoding(name) == encoding);
  EXPECT(LoadOptions{}.encoding == Encoding::kAuto);
}

}  // namespace

int main() {
  return Run([] {
    EXPECT(api + base + compare + schema + secrecy + sources + store + watch == 0);
    EveryOptionInOrder();
    Getters();
    Roots();
    DialectsAndEncodings();
    IgnoredResults();
  });
}
