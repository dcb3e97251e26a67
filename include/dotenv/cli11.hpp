#pragma once

// A flag for each setting of a described struct. This is the only header that needs CLI11 and
// exceptions, and the only one that prints or exits.

#include "dotenv/flag_table.hpp"
#include "dotenv/source.hpp"
#include "dotenv/typed.hpp"
// Ours come first, so that their check of the language's version is the first error.
#include <CLI/CLI.hpp>
#include <cstdlib>
#include <iostream>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace dotenv {
namespace detail {

// The last three are those of sysexits.h.
inline constexpr int kExitUsage = 2;
inline constexpr int kExitSoftware = 70;
inline constexpr int kExitIo = 74;
inline constexpr int kExitConfig = 78;

template <typename Problem>
[[noreturn]] void FailAndExit(const Problem& problem, int status) {
  std::cerr << problem << '\n';
  std::exit(status);
}

[[noreturn]] inline void PrintAndExit(const std::string& text) {
  if (std::cout << text << std::flush) std::exit(0);
  FailAndExit("error: Cannot write to standard output", kExitIo);
}

class FlagSource final : public Source {
 public:
  explicit FlagSource(std::vector<SourceValue> values) : values_(std::move(values)) {}

  std::string Name() const override { return "<command line>"; }
  tl::expected<std::vector<SourceValue>, Error> Read() const override { return values_; }
  std::string Version() const override { return "constant"; }

 private:
  std::vector<SourceValue> values_;
};

/// All of `Flags` that does not depend on the struct's type.
class DeclaredApp {
 public:
  DeclaredApp(CLI::App& app, Fill fill, const FlagOptions& options) : app_(&app), fill_(fill) {
    FlagTable table = DeclaredFlags(fill, options, app.get_formatter()->get_column_width());
    if (!table.unknown_names.empty())
      throw CLI::IncorrectConstruction("FlagOptions::names has " + table.unknown_names.front() +
                                       ", which is no key or standard flag that it could rename");
    for (Flag& flag : table.flags) Add(std::move(flag));
    if (!table.footer.empty()) app.footer([footer = std::move(table.footer)] { return footer; });
  }

  /// In place of `parse` on the top `CLI::App`. It exits with 0 after `--help`, and with 2 after
  /// wrong usage. Its errors repeat no argument that may be a secret.
  void ParseOrExit(int argc, const char* const* argv) const {
    std::vector<std::string> words(argv, argv + argc);
    if (words.empty()) words.emplace_back();
    // The help shows it, and a whole path may be too wide.
    words[0].erase(0, words[0].find_last_of("/\\") + 1);
    std::vector<const char*> arguments;
    for (std::string& word : words) {
      // CLI11 takes `--name=` for `--name`, which is true for a switch and else takes the next
      // word.
      const Flag* emptied =
          word.ends_with('=') ? FindFlag(word.substr(0, word.size() - 1)) : nullptr;
      if (emptied != nullptr && emptied->value_name.empty())
        FailAndExit(Error{.message = word + " has an empty value"}, kExitUsage);
      if (emptied != nullptr) word.pop_back();
      arguments.push_back(word.c_str());
      if (emptied != nullptr) arguments.push_back("");
    }
    try {
      Top().parse(static_cast<int>(arguments.size()), arguments.data());
    } catch (const CLI::ExtrasError&) {
      FailAndExit(DescribeExtras(), kExitUsage);
    } catch (const CLI::ParseError& error) {
      std::exit(Top().exit(error) == 0 ? 0 : kExitUsage);
    }
  }

  /// `options` with the flags as a source above the environment, and with `--env-file` and
  /// `--profile`. Unless it has `on_warning`, notices go to standard error.
  ///
  /// For `--print-example` this prints and exits. For `--print-config` and `--check-config`, the
  /// first load with these options does.
  [[nodiscard]] LoadOptions Options(LoadOptions options = RecommendedOptions()) const {
    if (Top().count() == 0)
      throw CLI::IncorrectConstruction("Parse the command line before you call Flags::Options");

    std::map<std::string, const CLI::Option*> given = GivenByKey();
    const auto take = [&](const char* name) {
      const auto node = given.extract(name);
      return node ? node.mapped()->results() : std::vector<std::string>();
    };
    if (!take("--print-example").empty())
      PrintAndExit(DeclaredExample(fill_, {.comment_optional = true}));
    if (const auto files = take("--env-file"); !files.empty()) {
      options.files.emplace();
      for (const std::string& file : files)
        options.files->emplace_back(std::u8string(file.begin(), file.end()));
    }
    if (const auto profiles = take("--profile"); !profiles.empty())
      options.profile = profiles.back();
    const bool prints = !take("--print-config").empty();
    if (!take("--check-config").empty() || prints)
      options.on_load = [app = *this, prints](const Snapshot& loaded) {
        app.ReportAndExit(loaded, prints);
      };
    if (!options.on_warning)
      options.on_warning = [](const Error& notice) { std::cerr << notice << '\n'; };

    std::vector<SourceValue> values;
    values.reserve(given.size());
    for (const auto& [key, option] : given)
      values.push_back({.key = key,
                        .value = FlagValue(flags_.at(option), option->results()),
                        .origin = flags_.at(option).name});
    if (!values.empty())
      options.sources.push_back(
          {std::make_shared<FlagSource>(std::move(values)), Rank::kAboveEnvironment});
    return options;
  }

  /// Prints the errors, with the flag of each key that is not set, and exits with 78.
  [[noreturn]] void Fail(LoadError failure) const {
    for (Error& error : failure.errors) {
      for (const auto& [option, flag] : flags_) {
        const bool is_its = flag.key == error.key || flag.key == error.key + "_FILE";
        if (is_its && !flag.section.empty() && error.kind == ErrorKind::kStrict &&
            error.file.empty())
          error.hint += ", or pass " + flag.name;
      }
    }
    FailAndExit(failure, kExitConfig);
  }

 private:
  CLI::App& Top() const {
    CLI::App* top = app_;
    while (top->get_parent() != nullptr) top = top->get_parent();
    return *top;
  }

  const Flag* FindFlag(const std::string& name) const {
    const auto found =
        name.starts_with("--") ? flags_.find(app_->get_option_no_throw(name)) : flags_.end();
    return found != flags_.end() ? &found->second : nullptr;
  }

  Error DescribeExtras() const {
    const std::vector<std::string> extras = Top().remaining(true);
    const std::string name = extras.empty() ? "" : extras[0].substr(0, extras[0].find('='));
    if (!name.starts_with("--") || name == "--")
      return {.message = "Unexpected argument",
              .hint = "quote a value that has blanks, and give a switch its value as --name=false"};
    if (FindFlag(name) == nullptr)
      return {.message = "Unknown flag " + name, .hint = "run with --help for the flags"};
    return {.message = name + " is in the wrong place",
            .hint = "put it directly after " + app_->get_name()};
  }

  void Add(Flag flag) {
    if (const CLI::Option* rival = app_->get_option_no_throw(flag.name)) {
      if (flag.kind == Flag::Kind::kRefused) return;
      const auto owner = [](const Flag& each) {
        return each.key.starts_with("--") ? "the standard flag " + each.key
                                          : "the setting " + each.key;
      };
      throw CLI::OptionAlreadyAdded(
          "The flag " + flag.name + " of " + owner(flag) + " collides with " +
              (flags_.contains(rival) ? owner(flags_.at(rival)) : "the program's own") +
              "; give one another name in FlagOptions::names",
          CLI::ExitCodes::OptionAlreadyAdded);
    }
    CLI::Option* option = AddOption(flag);
    option->required(false)->delimiter('\0')->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    option->description(flag.help)->group(flag.section);
    flags_.emplace(option, std::move(flag));
  }

  CLI::Option* AddOption(const Flag& flag) const {
    if (flag.kind == Flag::Kind::kRefused) {
      const auto refuse = [flag](const CLI::results_t&) -> bool {
        throw CLI::ValidationError(flag.name, flag.help);
      };
      return app_->add_option(flag.name, CLI::callback_t(refuse))->expected(0, 1);
    }
    if (flag.value_name.empty()) {
      const bool takes_value = flag.kind == Flag::Kind::kOn && !flag.key.starts_with("--");
      return app_->add_flag(flag.name)->disable_flag_override(!takes_value);
    }
    // CLI11 takes the next argument as the value even if it is a flag. And an empty value, as from
    // a shell's unset variable, would hide the lower layers and choose the default.
    const auto check = [app = app_,
                        may_be_empty = flag.may_be_empty](const std::string& value) -> std::string {
      if (value.empty()) return may_be_empty ? "" : "it needs a value that is not empty";
      const bool is_flag = value.starts_with("--") &&
                           app->get_option_no_throw(value.substr(0, value.find('='))) != nullptr;
      return is_flag ? "it needs a value, but another flag follows it" : "";
    };
    return app_->add_option(flag.name)->type_name(flag.value_name)->check(check);
  }

  // Of `--tls` and `--no-tls` the later counts.
  std::map<std::string, const CLI::Option*> GivenByKey() const {
    std::map<std::string, const CLI::Option*> given;
    for (const auto& [option, flag] : flags_) {
      if (option->count() > 0) given[flag.key] = option;
    }
    for (const CLI::Option* option : app_->parse_order()) {
      if (flags_.contains(option)) given[flags_.at(option).key] = option;
    }
    return given;
  }

  [[noreturn]] void ReportAndExit(const Snapshot& loaded, bool prints) const {
    LoadError failure{loaded.GetErrors(), loaded.OmittedErrors()};
    std::erase_if(failure.errors, [](const Error& error) { return !error.fatal; });
    if (!loaded.Ok()) Fail(std::move(failure));
    PrintAndExit(prints ? DeclaredSettings(fill_, loaded, {.relative = true})
                        : "The configuration is valid\n");
  }

  CLI::App* app_;
  Fill fill_;
  std::map<const CLI::Option*, Flag> flags_;
};

}  // namespace detail

/// Adds a flag for each of the struct's settings to `app`, which must outlive it, and `--env-file`,
/// `--profile`, `--print-config`, `--check-config` and `--print-example`. Make it before you parse,
/// and give `Options()` to `Load` or `Live`. If a flag's name is taken, it throws
/// `CLI::OptionAlreadyAdded`.
template <typename Config>
class Flags : private detail::DeclaredApp {
 public:
  explicit Flags(CLI::App& app, const FlagOptions& options = {})
      : DeclaredApp(app, detail::FillNew<Config>, options) {}

  using DeclaredApp::Fail;
  using DeclaredApp::Options;
  using DeclaredApp::ParseOrExit;
};

/// The struct, from the flags, the environment and the files of the working directory. A faulty
/// configuration exits with 78, and wrong usage with 2. Call it before other threads start.
template <typename Config>
[[nodiscard]] Config LoadOrExit(int argc, const char* const* argv,
                                LoadOptions options = RecommendedOptions(),
                                const FlagOptions& flag_options = {}) try {
  CLI::App app;
  app.allow_windows_style_options(false);
  const Flags<Config> flags(app, flag_options);
  flags.ParseOrExit(argc, argv);
  auto config = dotenv::Load<Config>(".", flags.Options(std::move(options)));
  if (!config) flags.Fail(std::move(config.error()));
  return std::move(*config);
} catch (const CLI::Error& error) {
  detail::FailAndExit(Error{.message = error.what()}, detail::kExitSoftware);
}

}  // namespace dotenv
