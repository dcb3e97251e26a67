#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cli/command_line.hpp"
#include "cli/schema_flags.hpp"
#include "dotenv/dotenv.hpp"

namespace dotenv::cli {

/// How a verb's options differ from the usual ones.
struct PlaceHelp {
  const char* heading = "What to load";
  const char* file = "This file and no layers; repeatable, later wins, - is stdin";
  const char* directory = "Where the search for layers starts (default: .)";
  const char* profile = "Also read .env.NAME and .env.NAME.local";
  bool has_own_schema = false;
  bool may_lack_keys = false;  ///< the verb needs no value, and so has `--without-keys`
};

/// The options that every verb loads by.
class LoadFlags {
 public:
  /// Declares them. Call it after the verb's own options, so that the help shows those first.
  explicit LoadFlags(CommandLine& command_line, const PlaceHelp& help = {});
  LoadFlags(const LoadFlags&) = delete;
  LoadFlags& operator=(const LoadFlags&) = delete;

  /// The next two in turn. It gives the exit status, if the verb should stop here.
  std::optional<int> Parse();
  /// `CommandLine::Parse`, and then a look at how the options go together.
  std::optional<int> ParseUsage();
  tl::expected<void, LoadError> ReadSchema();

  LoadOptions Options() const;

  /// These two print nothing.
  LoadResult LoadInto(DotEnv& env, const LoadOptions& options) const;
  Snapshot Load(const LoadOptions& options) const;
  /// With `Options()`, and the diagnostics go to standard error.
  Snapshot LoadAndReport() const;
  /// One for all the variables that lost to a file, or none.
  std::vector<Error> OverrideWarning(const Snapshot& snapshot) const;
  /// Prints that warning, and says whether the verb may go on.
  bool ReportOverrides(const Snapshot& snapshot) const;
  /// The same for the schema's own warnings, any of which may mean that a secret is not marked.
  bool ReportSchemaWarnings() const;

  Limits limits;
  std::vector<std::filesystem::path> files;
  std::string directory = ".";
  SchemaFlags schema;

 private:
  void DeclareSources(CommandLine& command_line, const PlaceHelp& help);
  void DeclareRules(CommandLine& command_line);
  std::string Override(const std::string& assignment);
  std::string SetLimit(const std::string& assignment);

  CommandLine& line_;
  LoadOptions options_;
  std::map<std::string, std::string> limits_given_;
  std::vector<std::pair<std::string, std::string>> overrides_;  // in the order given
  std::vector<SearchRoot> roots_;
  std::vector<KeyDirectory> secret_directories_;
  bool files_are_meant_to_win_ = false;
  bool case_sensitive_ = false;
  bool case_insensitive_ = false;
};

std::vector<std::string_view> DialectNames();
/// It refuses an empty value, which an unset variable in a script gives.
CommandLine::Reader PathReader(std::function<void(const std::filesystem::path&)> take);
/// Calls `take` with the dialect that a value names.
CommandLine::Reader DialectReader(std::function<void(Dialect)> take);

}  // namespace dotenv::cli
