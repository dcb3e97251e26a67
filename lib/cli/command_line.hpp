#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace CLI {
class App;
}

namespace dotenv::cli {

inline constexpr int kFine = 0;
inline constexpr int kConfigurationFault = 1;
inline constexpr int kWrongUsage = 2;

/// For a word that stands where no path belongs. Empty unless it looks like one.
std::string HintForPath(const std::string& word);

/// One verb's arguments. It wraps CLI11, whose header is too slow to compile for every verb.
class CommandLine {
 public:
  /// Takes one value, and returns what is wrong with it, or an empty string.
  using Reader = std::function<std::string(const std::string& value)>;

  CommandLine(std::string_view verb, std::string_view summary, std::vector<std::string> arguments);
  CommandLine(const CommandLine&) = delete;
  CommandLine& operator=(const CommandLine&) = delete;
  ~CommandLine();

  /// The heading that the options from here on have in the help.
  void Section(std::string heading) { section_ = std::move(heading); }
  /// The help leaves out every later option that is not one of these.
  void ListOnly(std::vector<std::string_view> names) { listed_ = std::move(names); }
  void Examples(std::string_view lines);

  void Flag(const std::string& name, bool& target, const std::string& help);
  /// It may be given many times, and `read` gets each value.
  void ListOption(const std::string& name, const std::string& value_name, Reader read,
                  const std::string& help);
  /// The last value counts, with a warning if an earlier one differs.
  void Option(const std::string& name, const std::string& value_name, Reader read,
              const std::string& help);
  void Option(const std::string& name, const std::string& value_name, std::string& target,
              const std::string& help);
  /// What `target` holds is the default.
  void Choice(const std::string& name, std::vector<std::string> choices, std::string& target,
              const std::string& help);
  void Positional(const std::string& name, std::optional<std::string>& target, bool required,
                  const std::string& help);
  /// Any number of them.
  void Positionals(const std::string& name, std::vector<std::string>& target,
                   const std::string& help);
  /// All from `--` or the first word that is no option.
  void Command(std::vector<std::string>& target);

  /// The exit status, if the verb should stop here: after the help, or after wrong usage.
  std::optional<int> Parse();
  /// Reports wrong usage, and returns `kWrongUsage`.
  int Reject(std::string_view problem) const;

  /// To standard error, about usage that is accepted.
  void Warn(std::string_view problem) const;

  /// After `Parse`.
  bool WasGiven(const std::string& name) const;
  const std::vector<std::string>& Arguments() const { return arguments_; }

 private:
  bool MayBeGiven(std::string_view names) const;
  bool IsHelpMeant() const;
  std::string DescribeExtras() const;
  std::string SectionOf(std::string_view name) const;

  std::unique_ptr<CLI::App> app_;
  std::vector<std::string> arguments_;
  std::string section_ = "Options";
  std::vector<std::string_view> listed_;
  std::vector<std::string>* command_ = nullptr;
};

}  // namespace dotenv::cli
