#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <utility>

#include "cli/output.hpp"
#include "host/file.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"

namespace dotenv::cli {

using text::Concat;

namespace {

// Newer versions of CLI11 would drop the word "Usage", and refill the examples as a paragraph.
std::string HelpOfVerb(const CLI::App& app) {
  const CLI::Formatter format;
  const std::string usage =
      text::ReplaceAll(format.make_usage(&app, ""), "Usage:", "Usage: " + app.get_name());
  return Concat({app.get_description(), "\n", text::Trim(usage, text::IsSpace), "\n",
                 format.make_positionals(&app),
                 format.make_groups(&app, CLI::AppFormatMode::Normal), "\n", app.get_footer(),
                 "\n"});
}

}  // namespace

std::string HintForPath(const std::string& word) {
  const auto info = host::Stat(word);
  if (info && info->type == host::FileType::kDirectory)
    return "to name a directory, write -C before it";
  const bool is_file = info || word.ends_with(".env") || word.find(".env.") != text::kNpos;
  return is_file ? "to name a file, write -f before it" : "";
}

CommandLine::CommandLine(std::string_view verb, std::string_view summary,
                         std::vector<std::string> arguments)
    : app_(std::make_unique<CLI::App>(std::string(summary), Concat({"dotenvctl ", verb}))),
      arguments_(std::move(arguments)) {
  app_->allow_windows_style_options(false);
  app_->get_help_ptr()->group(section_);
}

CommandLine::~CommandLine() = default;

void CommandLine::Examples(std::string_view lines) { app_->footer(Concat({"Examples:\n", lines})); }

// Declaring every option costs more than loading a file, so those that no argument starts with are
// left out, unless the help may be wanted.
bool CommandLine::MayBeGiven(std::string_view names) const {
  bool found = false;
  text::ForEachPiece(Concat({names, ",-h,--help"}), ',', [&](std::string_view name) {
    for (const std::string& argument : arguments_) found = found || argument.starts_with(name);
  });
  return found;
}

// CLI11 hides an option that has no group.
std::string CommandLine::SectionOf(std::string_view name) const {
  const bool listed =
      listed_.empty() || std::find(listed_.begin(), listed_.end(), name) != listed_.end();
  return listed ? section_ : "";
}

bool CommandLine::WasGiven(const std::string& name) const {
  const CLI::Option* option = app_->get_option_no_throw(name);
  return option != nullptr && option->count() > 0;
}

void CommandLine::Flag(const std::string& name, bool& target, const std::string& help) {
  if (!MayBeGiven(name)) return;
  app_->add_flag_callback(
          name, [&target] { target = true; }, help)
      ->group(SectionOf(name));
}

void CommandLine::ListOption(const std::string& name, const std::string& value_name, Reader read,
                             const std::string& help) {
  if (!MayBeGiven(name)) return;
  const auto read_all = [name, read = std::move(read)](const CLI::results_t& values) {
    for (const std::string& value : values) {
      const std::string problem = read(value);
      if (!problem.empty()) throw CLI::ValidationError(name, problem);
    }
    return true;
  };
  app_->add_option(name, read_all, help)
      ->type_name(value_name)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->group(SectionOf(name));
}

void CommandLine::Option(const std::string& name, const std::string& value_name, Reader read,
                         const std::string& help) {
  if (!MayBeGiven(name)) return;
  auto read_one = [this, name, read = std::move(read), first = std::optional<std::string>(),
                   warned = false](const std::string& value) mutable {
    if (!first) first = value;
    if (*first != value && !std::exchange(warned, true)) {
      Warn(name.substr(name.rfind("--")) + " takes one value, so only the last one counts");
    }
    return read(value);
  };
  ListOption(name, value_name, std::move(read_one), help);
}

void CommandLine::Option(const std::string& name, const std::string& value_name,
                         std::string& target, const std::string& help) {
  const auto read = [&target](const std::string& value) {
    target = value;
    return "";
  };
  Option(name, value_name, read, help);
}

void CommandLine::Choice(const std::string& name, std::vector<std::string> choices,
                         std::string& target, const std::string& help) {
  const std::string value_name = text::Join(choices, "|");
  const auto read = [&target, choices = std::move(choices)](const std::string& value) {
    target = value;
    const bool known = std::find(choices.begin(), choices.end(), value) != choices.end();
    return known ? "" : "expected one of " + text::Join(choices, ", ");
  };
  Option(name, value_name, read,
         target.empty() ? help : Concat({help, " (default: ", target, ")"}));
}

void CommandLine::Positional(const std::string& name, std::optional<std::string>& target,
                             bool required, const std::string& help) {
  const auto read = [&target](const CLI::results_t& values) {
    target = values.front();
    return true;
  };
  app_->add_option(name, read, help)->required(required);
}

void CommandLine::Positionals(const std::string& name, std::vector<std::string>& target,
                              const std::string& help) {
  const auto read = [&target](const CLI::results_t& values) {
    target = values;
    return true;
  };
  app_->add_option(name, read, help)->expected(0, -1)->allow_extra_args()->type_name("");
}

void CommandLine::Command(std::vector<std::string>& target) {
  command_ = &target;
  app_->prefix_command();
}

// CLI11 also takes the start of `-hdb` for `-h`, and either may be meant as a value.
bool CommandLine::IsHelpMeant() const {
  const CLI::Option* value = app_->get_option_no_throw("VALUE");
  if (value != nullptr && value->count() == 0 && WasGiven("KEY") && !WasGiven("--stdin"))
    return false;
  return std::any_of(arguments_.begin(), arguments_.end(),
                     [](const std::string& each) { return each == "-h" || each == "--help"; });
}

// The words are not shown unless they are plainly options: they may be a secret's unquoted tail.
std::string CommandLine::DescribeExtras() const {
  const std::string first = app_->remaining().empty() ? "" : app_->remaining().front();
  const bool takes_text = app_->get_name() == "dotenvctl set";
  if (first.starts_with("--") && first != "--" && !takes_text)
    return "unknown option " + first.substr(0, first.find('='));

  // In `get .env KEY`, the path was taken for the key.
  std::vector<std::string> words{first};
  if (const CLI::Option* key = app_->get_option_no_throw("KEY");
      key != nullptr && key->count() > 0) {
    words.assign(takes_text ? 0 : 1, first);
    words.push_back(key->results().front());
  }
  for (const std::string& word : words) {
    if (const std::string hint = HintForPath(word); !hint.empty())
      return "unexpected argument; " + hint;
  }
  return "unexpected argument; quote a value with spaces, and put -- before one that starts with -";
}

std::optional<int> CommandLine::Parse() {
  const auto end = command_ != nullptr ? std::find(arguments_.begin(), arguments_.end(), "--")
                                       : arguments_.end();
  try {
    app_->parse(std::vector<std::string>(std::make_reverse_iterator(end), arguments_.rend()));
  } catch (const CLI::CallForHelp&) {
    return IsHelpMeant() ? PrintResult(HelpOfVerb(*app_)) : Reject(DescribeExtras());
  } catch (const CLI::ExtrasError&) {
    return Reject(DescribeExtras());
  } catch (const CLI::ParseError& error) {
    return Reject(error.what());
  }
  if (command_ == nullptr) return std::nullopt;

  *command_ = app_->remaining();
  if (!command_->empty() && command_->front().starts_with('-'))
    return Reject("unknown option " + command_->front());
  const bool separator_is_ours = command_->empty() && end != arguments_.end();
  command_->insert(command_->end(), separator_is_ours ? end + 1 : end, arguments_.end());
  return std::nullopt;
}

int CommandLine::Reject(std::string_view problem) const {
  PrintError(Concat({app_->get_name(), ": ", text::Printable(problem), "\nTry '", app_->get_name(),
                     " --help'.\n"}));
  return kWrongUsage;
}

void CommandLine::Warn(std::string_view problem) const {
  PrintError(Concat({app_->get_name(), ": warning: ", text::Printable(problem), "\n"}));
}

}  // namespace dotenv::cli
