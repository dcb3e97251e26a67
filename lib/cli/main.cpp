#include <algorithm>
#include <exception>

#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/spelling.hpp"

namespace dotenv::cli {
namespace {

struct Verb {
  std::string_view name;
  int (*run)(CommandLine& line);
  std::string_view summary;
};

constexpr Verb kVerbs[] = {
    {"print", Print, "Print the loaded values"},
    {"get", Get, "Print one key's effective value"},
    {"run", Run, "Run a command with the loaded values in its environment"},
    {"github-env", GithubEnv, "Hand the values to the later steps of a GitHub Actions job"},
    {"trace", Trace, "Show which files were read, and the errors"},
    {"check", Check, "Report errors and warnings, for CI"},
    {"explain", Explain, "Show where a value came from"},
    {"diff", Diff, "Show how another configuration differs"},
    {"set", Set, "Change one key in a file, and nothing else"},
    {"unset", Unset, "Remove one key from a file, and nothing else"},
    {"encrypt", Encrypt, "Encrypt a file's values, in dotenvx's format"},
    {"decrypt", Decrypt, "Write a file's encrypted values as plain text again"},
    {"rotate", Rotate, "Encrypt a file's ciphertext again, to a new pair of keys"},
    {"sync", Sync, "Add the keys that .env.example has and the configuration lacks"},
    {"compare", Compare, "Show where other tools read a file differently"},
    {"convert", Convert, "Print the loaded values as a file for another tool"},
    {"resolve", Resolve, "Resolve the expressions in a JSON configuration"},
    {"punktum", Punktum, "Act as the punktum executable"},
};

std::string Usage() {
  std::string usage =
      "Load layered .env files, explain them and check them.\nUsage: dotenvctl VERB "
      "[OPTIONS]\n\nVerbs:\n";
  for (const Verb& verb : kVerbs) {
    usage += text::Concat(
        {"  ", verb.name, std::string(12 - verb.name.size(), ' '), verb.summary, "\n"});
  }
  usage += "  help        Show this, or with a verb's name, its options\n\nDialects:";
  for (const std::string_view name : DialectNames()) {
    usage.append(usage.ends_with(':') || usage.size() - usage.rfind('\n') > 70 ? "\n  " : " ");
    usage.append(name);
  }
  return usage +
         "\n\nExamples:\n"
         "  dotenvctl run -- ./server\n"
         "  dotenvctl explain DATABASE_URL\n"
         "  dotenvctl check --schema .env.example\n"
         "  dotenvctl print -f .env --dialect compose --format json\n"
         "\n'dotenvctl VERB --help' lists a verb's options, and 'dotenvctl --version' the "
         "version.\n"
         "Exit status: 0 fine, 1 the configuration is at fault, 2 wrong usage.\n";
}

const Verb* FindVerb(std::string_view name) {
  const Verb* verb = std::find_if(std::begin(kVerbs), std::end(kVerbs),
                                  [name](const Verb& each) { return each.name == name; });
  return verb == std::end(kVerbs) ? nullptr : verb;
}

// Moving the options would be a guess: in `--profile check run`, either word could be the verb.
std::string WhyNoVerb(const std::vector<std::string>& arguments) {
  const std::string& first = arguments.front();
  if (first.starts_with('-')) {
    const auto verb = std::find_if(arguments.begin(), arguments.end(), FindVerb);
    return text::Concat({"options go after the verb, as in 'dotenvctl ",
                         verb == arguments.end() ? "print" : *verb, " ",
                         first.substr(0, first.starts_with("--") ? first.find('=') : 2), " ...'"});
  }
  std::vector<std::string_view> names{"help"};
  for (const Verb& verb : kVerbs) names.push_back(verb.name);
  const std::string_view nearest = text::NearestSpelling(first, names);
  return text::Concat({first, " is not a verb", nearest.empty() ? "" : "; did you mean ", nearest,
                       nearest.empty() ? "" : "?"});
}

int Dispatch(std::vector<std::string> arguments) {
  if (arguments.empty()) {
    PrintError(Usage());
    return kWrongUsage;
  }
  if (arguments[0] == "help" && arguments.size() > 1) arguments = {arguments[1], "--help"};
  const std::string name = arguments.front();
  if (name == "help" || name == "-h" || name == "--help") return PrintResult(Usage());
  if (name == "--version") return PrintResult("dotenvctl " DOTENV_VERSION "\n");

  if (const Verb* verb = FindVerb(name)) {
    CommandLine line(verb->name, verb->summary, {arguments.begin() + 1, arguments.end()});
    return verb->run(line);
  }
  PrintError(text::Concat(
      {"dotenvctl: ", text::Printable(WhyNoVerb(arguments)), "\nTry 'dotenvctl --help'.\n"}));
  return kWrongUsage;
}

}  // namespace
}  // namespace dotenv::cli

int main(int argc, char** argv) {
  using namespace dotenv;
  try {
    return cli::Dispatch(host::Arguments(argc, argv));
  } catch (const std::exception& error) {
    cli::PrintError("dotenvctl: ");
    cli::PrintError(error.what());
    cli::PrintError("\n");
    return cli::kConfigurationFault;
  }
}
