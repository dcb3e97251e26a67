// The `punktum` executable's command line, which has its own grammar and exits 1 on any failure.

#include <algorithm>
#include <map>

#include "cli/launch.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "dotenv/dotenv.hpp"
#include "host/environment.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"

namespace dotenv::cli {
namespace {

using text::Concat;

constexpr std::string_view kUsage = R"(Act as the punktum executable.
Usage: dotenvctl punktum [OPTIONS] [--] COMMAND [ARGUMENTS...]
       dotenvctl punktum [OPTIONS] --print-env [--sorted] [--export | --binary]

Options:
  -f, --file=PATH      Repeatable; - is stdin (default: DOTENV_CONFIG_PATH, else .env)
  -r, --replace        Start from an empty environment
  -p, --print-env      Print the environment rather than run a command
      --sorted         ...by name
      --export         ...with export before each line
      --binary         ...as NAME=value records that end with NUL
      --strict=BOOL    Stop at any problem (default: true)
      --debug=BOOL     Show the problems that are passed over (default: false)
      --override=BOOL  Replace variables that are already set (default: false)
      --encoding=NAME  ASCII, Latin1, UTF-8, UTF-16LE/BE or UTF-32LE/BE (default: UTF-8)
      --dialect=NAME   Punktum, NodeJS, JavaScriptDotenv, PythonDotenv, PythonDotenvCLI,
                       ComposeGo, GoDotenv, RubyDotenv, JavaDotenv or Binary (default: Punktum)
  -h, --help
  -v, --version

DOTENV_CONFIG_STRICT, _DEBUG, _OVERRIDE, _ENCODING and _DIALECT set the defaults of those five.

Examples:
  dotenvctl punktum --override=true -- ./server
  dotenvctl punktum --replace --file=vars.env --print-env --sorted
)";

constexpr std::string_view kSettings[] = {"strict", "debug", "override", "encoding", "dialect"};

struct Request {
  std::vector<std::filesystem::path> files;
  std::map<std::string_view, std::string> settings;
  std::vector<std::string> command;
  bool replace = false;
  bool print = false;
  bool sorted = false;
  bool exported = false;
  bool binary = false;
  bool help = false;
  bool version = false;
};

bool* FlagNamed(std::string_view name, Request& request) {
  if (name == "-r" || name == "--replace") return &request.replace;
  if (name == "-p" || name == "--print-env") return &request.print;
  if (name == "-h" || name == "--help") return &request.help;
  if (name == "-v" || name == "--version") return &request.version;
  if (name == "--sorted") return &request.sorted;
  if (name == "--export") return &request.exported;
  return name == "--binary" ? &request.binary : nullptr;
}

tl::expected<Request, std::string> ReadArguments(const std::vector<std::string>& arguments) {
  Request request;
  auto next = arguments.begin();
  for (; next != arguments.end() && next->starts_with('-') && *next != "--"; ++next) {
    if (bool* flag = FlagNamed(*next, request)) {
      *flag = true;
      continue;
    }
    const std::size_t equals = next->starts_with("--") ? next->find('=') : text::kNpos;
    const std::string name = next->substr(0, equals);
    const auto* setting =
        std::find_if(std::begin(kSettings), std::end(kSettings), [&](std::string_view each) {
          return Concat({"--", each}) == name;
        });
    const bool is_file = name == "-f" || name == "--file";
    if (!is_file && setting == std::end(kSettings))
      return tl::make_unexpected("unknown option " + name);
    if (equals == text::kNpos && ++next == arguments.end())
      return tl::make_unexpected(name + " needs a value");
    const std::string value = next->substr(equals + 1);
    if (is_file) {
      request.files.push_back(host::FromUtf8(value));
    } else {
      request.settings[*setting] = value;
    }
  }
  request.command.assign(next != arguments.end() && *next == "--" ? next + 1 : next,
                         arguments.end());
  return request;
}

std::string_view UsageProblem(const Request& request) {
  if (request.print && !request.command.empty()) return "--print-env takes no command";
  if (request.binary && request.exported) return "--binary and --export exclude each other";
  if (!request.print && (request.sorted || request.exported || request.binary)) {
    return "--sorted, --export and --binary need --print-env";
  }
  return !request.print && request.command.empty() ? "expected a command or --print-env" : "";
}

void TakeDefaultsFromEnvironment(Request& request) {
  const auto environment = host::Environment::OfProcess();
  const auto variable = [&](std::string_view name, std::string_view fallback) {
    const auto value = environment.Find("DOTENV_CONFIG_" + text::ToUpper(name), false).value_or("");
    return value.empty() ? fallback : value;
  };
  const std::string_view fallbacks[] = {"true", "false", "false", "UTF-8", "Punktum"};
  for (std::size_t i = 0; i < std::size(kSettings); ++i) {
    request.settings.try_emplace(kSettings[i], variable(kSettings[i], fallbacks[i]));
  }
  if (request.files.empty()) request.files.push_back(host::FromUtf8(variable("path", ".env")));
}

std::optional<bool> ParseBool(std::string_view text) {
  if (text == "1" || text::EqualsIgnoringCase(text, "true")) return true;
  if (text == "0" || text::EqualsIgnoringCase(text, "false")) return false;
  return std::nullopt;
}

// Its names are ours with "dotenv" added, and a few short forms.
std::optional<Dialect> ParsePunktumDialect(std::string_view name) {
  const std::string bare =
      text::ReplaceAll(text::ReplaceAll(text::ToUpper(name), "-", ""), "DOTENV", "");
  if (bare == "JS") return Dialect::kJavascript;
  if (bare == "PY") return Dialect::kPython;
  if (bare == "PYCLI" || bare == "PYTHONCLI") return Dialect::kPythonCli;
  if (bare == "COMPOSEGO") return Dialect::kCompose;
  return ParseDialect(name) ? ParseDialect(name) : ParseDialect(bare);
}

std::string Listing(std::vector<std::string> variables, const Request& request,
                    const Snapshot& snapshot) {
  const auto name_of = [](std::string_view variable) {
    return variable.substr(0, variable.find('='));
  };
  if (request.sorted) {
    std::sort(variables.begin(), variables.end(),
              [&](const std::string& a, const std::string& b) { return name_of(a) < name_of(b); });
  }
  std::string out;
  std::vector<Error> problems;
  for (const std::string& variable : variables) {
    const std::string_view name = name_of(variable);
    if (request.binary) {
      out.append(variable).append(1, '\0');
    } else if (!name.empty() && text::SkipWhile(name, 0, text::IsKeyChar) == name.size()) {
      out += Concat({request.exported ? "export " : "", name, "=",
                     text::ShellWord(variable.substr(name.size() + 1)), "\n"});
    } else {
      problems.push_back(
          KeyProblem(name, "would be code to a shell, so it was left out", "use --binary", false));
    }
  }
  PrintDiagnostics(WithSecretNamesHidden(problems, snapshot));
  return out;
}

int Serve(Request request, const CommandLine& line) {
  TakeDefaultsFromEnvironment(request);
  const auto strict = ParseBool(request.settings["strict"]);
  const auto debug = ParseBool(request.settings["debug"]);
  const auto overrides = ParseBool(request.settings["override"]);
  const auto encoding = ParseEncoding(request.settings["encoding"]);
  const auto dialect = ParsePunktumDialect(request.settings["dialect"]);
  if (!strict || !debug || !overrides || !encoding || !dialect) {
    const std::string_view name = !strict      ? "strict"
                                  : !debug     ? "debug"
                                  : !overrides ? "override"
                                  : !encoding  ? "encoding"
                                               : "dialect";
    return line.Reject(
        Concat({"invalid value for --", name, " or DOTENV_CONFIG_", text::ToUpper(name)}));
  }

  DotEnv env;
  const auto loaded =
      env.LoadFiles(request.files, {.do_not_override_existing = !*overrides && !request.replace,
                                    .dialect = *dialect,
                                    .encoding = *encoding,
                                    .require_files = true,
                                    .lenient = !*strict,
                                    .first_definition_wins = !*overrides,
                                    .references_see_environment = !request.replace});
  if (!loaded) return PrintFailure(loaded.error());
  if (*debug) PrintDiagnostics(env.GetErrors());
  auto variables = ChildVariables(env.GetSnapshot(), request.replace);
  if (!variables) return PrintFailure(variables.error());
  return request.print ? PrintResult(Listing(std::move(*variables), request, env.GetSnapshot()))
                       : Launch(request.command, *variables);
}

int Dispatch(const CommandLine& line) {
  auto request = ReadArguments(line.Arguments());
  if (!request) return line.Reject(request.error());
  if (request->help) return PrintResult(kUsage);
  if (request->version) return PrintResult(DOTENV_VERSION "\n");
  if (const auto problem = UsageProblem(*request); !problem.empty()) return line.Reject(problem);
  return Serve(std::move(*request), line);
}

}  // namespace

int Punktum(CommandLine& line) { return Dispatch(line) == kFine ? 0 : 1; }

}  // namespace dotenv::cli
