#include "cli/load_flags.hpp"

#include <algorithm>
#include <utility>

#include "base/key_index.hpp"
#include "cli/ciphers.hpp"
#include "cli/output.hpp"
#include "host/path.hpp"
#include "store/log.hpp"
#include "text/chars.hpp"

namespace dotenv::cli {
namespace {

using Reader = CommandLine::Reader;

std::string ReadSize(std::string_view value, std::size_t& target) {
  const auto size = Converter<ByteSize>::Convert({value});
  if (size) target = static_cast<std::size_t>(std::min<std::uint64_t>(size->bytes, SIZE_MAX));
  return size ? "" : size.error();
}

template <typename T>
std::string ReadNonNegative(std::string_view value, T& target) {
  const auto read = Converter<T>::Convert({value});
  if (!read) return read.error();
  target = *read;
  return *read < T() ? "expected a value that is not negative" : "";
}

std::string ReadLimit(std::string_view assignment, Limits& limits) {
  constexpr std::pair<std::string_view, std::size_t Limits::*> kSizes[] = {
      {"max_file_size", &Limits::max_file_size},
      {"max_include_depth", &Limits::max_include_depth},
      {"max_files", &Limits::max_files},
      {"max_repeated_size", &Limits::max_repeated_size},
      {"max_nesting", &Limits::max_nesting},
      {"max_value_size", &Limits::max_value_size},
      {"max_total_size", &Limits::max_total_size},
      {"max_command_output", &Limits::max_command_output},
      {"max_errors", &Limits::max_errors}};
  const std::size_t equals = text::FindOrEnd(assignment, '=', 0);
  const std::string_view name = assignment.substr(0, equals);
  const std::string_view value = assignment.substr(std::min(equals + 1, assignment.size()));
  if (name == "command_timeout") return ReadNonNegative(value, limits.command_timeout);
  if (name == "fifo_timeout") return ReadNonNegative(value, limits.fifo_timeout);
  std::string problem = "expected NAME=VALUE with one of command_timeout, fifo_timeout";
  for (const auto& [known, member] : kSizes) {
    if (known == name) return ReadSize(value, limits.*member);
    problem.append(", ").append(known);
  }
  return problem;
}

}  // namespace

std::vector<std::string_view> DialectNames() {
  std::vector<std::string_view> names;
  for (const Dialect each : AllDialects()) names.push_back(ToString(each));
  return names;
}

Reader PathReader(std::function<void(const std::filesystem::path&)> take) {
  return [take = std::move(take)](const std::string& value) {
    if (value.empty()) return "expected a path";
    take(host::FromUtf8(value));
    return "";
  };
}

Reader DialectReader(std::function<void(Dialect)> take) {
  return [take = std::move(take)](const std::string& value) -> std::string {
    if (const auto dialect = ParseDialect(value)) {
      take(*dialect);
      return "";
    }
    return "expected one of " + text::Join(DialectNames(), ", ");
  };
}

LoadFlags::LoadFlags(CommandLine& command_line, const PlaceHelp& help) : line_(command_line) {
  options_.require_files = true;
  options_.decryptor = ToolDecryptor();
  DeclareSources(command_line, help);
  command_line.Section("What it must hold");
  schema.Declare(command_line, !help.has_own_schema);
  DeclareRules(command_line);
  if (help.may_lack_keys) {
    command_line.Flag("--without-keys", options_.without_keys,
                      "A value that has no private key is present, but unknown");
  }
}

void LoadFlags::DeclareSources(CommandLine& line, const PlaceHelp& help) {
  using Path = std::filesystem::path;
  line.Section(help.heading);
  line.ListOption("-f,--file", "PATH",
                  PathReader([this](const Path& path) { files.push_back(path); }), help.file);
  line.Option("-C,--dir", "DIR", directory, help.directory);
  line.ListOption("--root", "DIR",
                  PathReader([this](const Path& path) { roots_.emplace_back(path); }),
                  "Search only these roots; repeatable, earlier wins");
  line.Option("--profile", "NAME", options_.profile, help.profile);
  line.Option("--profile-from", "KEY", options_.profile_key,
              "Without --profile, this key names it");
  line.Option(
      "--parent-depth", "N",
      [this](const std::string& value) { return ReadNonNegative(value, limits.parent_depth); },
      "Parent directories to search (default: 30)");
  line.Flag("--stop-at-repository", options_.stop_at_repository,
            "Search parents only up to the nearest .git; with none, no parent");
  line.Flag("--trust-parents", options_.trust_parent_files, "Read parent files whoever owns them");
  line.Flag("--home", options_.search_user_home, "Also search ~ and ~/.config/NAMESPACE");
  line.Flag("--xdg", options_.search_xdg, "Also search the XDG directories");
  line.Flag("--appdata", options_.search_windows_profile, "Also search %APPDATA%");
  line.Option("--namespace", "NAME", options_.config_namespace,
              "The folder in those (default: maxlogic)");
  line.ListOption("--keys-dir", "DIR", PathReader([this](const Path& path) {
                    options_.key_directories.push_back({path});
                  }),
                  "A top layer with one file per key; repeatable");
  line.ListOption("--secrets-dir", "DIR", PathReader([this](const Path& path) {
                    secret_directories_.push_back({path, true});
                  }),
                  "The same, above those, with secret values");
  line.Flag("--env-wins", options_.environment_wins, "The environment is a layer above all those");
  line.Flag("--ignore-empty-variables", options_.ignore_empty_variables,
            "An empty variable counts as unset");
  line.ListOption(
      "--set", "KEY=VALUE", [this](const std::string& value) { return Override(value); },
      "A literal value above all else; repeatable");
  line.ListOption(
      "--file-key", "KEY",
      [this](const std::string& key) {
        options_.file_keys.push_back(key);
        return key.empty() || key.find('=') != text::kNpos ? "expected a key" : "";
      },
      "KEY is secret, and KEY_FILE may name its file; repeatable");
  line.ListOption("--private-key-file", "PATH", PathReader([this](const Path& path) {
                    options_.private_key_files.push_back(path);
                  }),
                  "A further file with dotenvx's or age's private keys; repeatable");
  line.ListOption("--require", "PATH",
                  PathReader([this](const Path& path) { options_.required_files.push_back(path); }),
                  "This file must be among those loaded; repeatable");
}

void LoadFlags::DeclareRules(CommandLine& line) {
  line.Section("How to read it");
  line.Option("--dialect", "NAME",
              DialectReader([this](Dialect dialect) { options_.dialect = dialect; }),
              "Whose rules apply: compose, nodejs, python, ... (default: native)");
  const auto read_encoding = [this](const std::string& value) {
    const auto encoding = ParseEncoding(value);
    options_.encoding = encoding.value_or(Encoding::kAuto);
    return encoding ? ""
                    : "expected UTF-8, UTF-16LE, UTF-16BE, UTF-32LE, UTF-32BE, ASCII, Latin1 or "
                      "Windows-1252";
  };
  line.Option("--encoding", "NAME", read_encoding,
              "For files without a byte-order mark (default: UTF-8)");
  line.Flag("--streaming", options_.streaming_evaluation,
            "References see only earlier definitions");
  line.Flag("--strict-undefined", options_.strict_undefined, "An undefined name is an error");
  line.Flag("--fail-on-warning", options_.fail_on_warning,
            "A warning or a failed command is an error");
  line.Flag("--override", files_are_meant_to_win_,
            "The files win over the environment, and that is no cause for a warning");
  line.Flag("--no-override", options_.do_not_override_existing,
            "Do not store a key that the environment has");
  line.Flag("--expand-defaults", options_.expand_defaults, "Expand $ in the fallback of ${A:-...}");
  line.Flag("--case-sensitive", case_sensitive_,
            "Keys differ by case (default, except on Windows)");
  line.Flag("--case-insensitive", case_insensitive_, "Keys ignore case");
  line.Flag("--no-decrypt", options_.no_decrypt, "Give ciphertext as it is");
  line.Flag("--allow-commands", options_.allow_command_subst, "Run $(command)");
  line.ListOption(
      "--command-timeout", "TIME",
      [this](const std::string& value) { return SetLimit("command_timeout=" + value); },
      "Such as 200ms (default: 30s)");
  line.ListOption(
      "--max-file-size", "BYTES",
      [this](const std::string& value) { return SetLimit("max_file_size=" + value); },
      "Such as 4096 or 8MiB (default: 1MiB)");
  line.ListOption(
      "--limit", "NAME=VALUE", [this](const std::string& value) { return SetLimit(value); },
      "Any limit that an error names; repeatable");
}

std::string LoadFlags::SetLimit(const std::string& assignment) {
  std::string problem = ReadLimit(assignment, limits);
  const auto [earlier, is_first] =
      limits_given_.try_emplace(assignment.substr(0, assignment.find('=')), assignment);
  if (problem.empty() && !is_first && earlier->second != assignment) {
    line_.Warn("the limit " + earlier->first + " is set more than once, and only one value counts");
  }
  return problem;
}

std::string LoadFlags::Override(const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  const std::string key = assignment.substr(0, equals);
  if (equals == text::kNpos || key.empty() || key != text::Trim(key, text::IsSpace))
    return "expected KEY=VALUE, with no space around the key";
  overrides_.emplace_back(key, assignment.substr(equals + 1));
  return "";
}

std::optional<int> LoadFlags::Parse() {
  if (const auto stop = ParseUsage()) return stop;
  // Without its schema, a load could not tell which keys are sensitive.
  const auto read = ReadSchema();
  return read ? std::nullopt : std::optional(PrintFailure(read.error()));
}

tl::expected<void, LoadError> LoadFlags::ReadSchema() {
  return schema.Read(line_, Options(), limits);
}

std::optional<int> LoadFlags::ParseUsage() {
  if (const auto stop = line_.Parse()) return stop;
  if (schema.file == "-" && std::find(files.begin(), files.end(), "-") != files.end())
    return line_.Reject("standard input can be either the schema or a file");
  if (files_are_meant_to_win_ && options_.do_not_override_existing)
    return line_.Reject("expected either --override or --no-override");
  if (files_are_meant_to_win_ && options_.environment_wins)
    return line_.Reject("expected either --override or --env-wins");
  if (options_.without_keys && options_.no_decrypt)
    return line_.Reject("expected either --without-keys or --no-decrypt");
  if (case_sensitive_ && case_insensitive_)
    line_.Warn("--case-sensitive cancels --case-insensitive");
  if (!files.empty() && !options_.profile.empty())
    line_.Warn("--profile has no effect with -f, which reads no layers");
  if (!files.empty() && !options_.profile_key.empty())
    line_.Warn("--profile-from has no effect with -f, which reads no layers");
  return std::nullopt;
}

LoadOptions LoadFlags::Options() const {
  LoadOptions options = options_;
  if (case_sensitive_ || case_insensitive_) options.case_sensitive_keys = case_sensitive_;
  // The map has no order, so it gets only the last spelling of each key.
  base::KeyIndex overridden(!options.case_sensitive_keys);
  for (auto each = overrides_.rbegin(); each != overrides_.rend(); ++each) {
    if (overridden.Assign(each->first, 0) == base::kNoId) options.overrides.insert(*each);
  }
  options.key_directories.insert(options.key_directories.end(), secret_directories_.begin(),
                                 secret_directories_.end());
  if (!files.empty()) options.profile_key.clear();
  if (schema.read) schema.read->AddTo(options);
  return options;
}

LoadResult LoadFlags::LoadInto(DotEnv& env, const LoadOptions& options) const {
  env.SetSearchRoots(roots_);
  return files.empty() ? env.LoadLayered(host::FromUtf8(directory), options)
                       : env.LoadFiles(files, options);
}

Snapshot LoadFlags::Load(const LoadOptions& options) const {
  DotEnv env(limits);
  // The snapshot has the outcome.
  static_cast<void>(LoadInto(env, options));
  return env.GetSnapshot();
}

std::vector<Error> LoadFlags::OverrideWarning(const Snapshot& snapshot) const {
  // If the environment is meant to win, only ciphertext or --set beats it, and the hint would not
  // help.
  if (files_are_meant_to_win_ || options_.environment_wins || options_.do_not_override_existing)
    return {};
  const auto overrides = Options().overrides;
  std::vector<std::string_view> keys;
  for (const TraceEvent& event : snapshot.GetTrace()) {
    const bool lost = event.kind == TraceKind::kIgnored && event.path == store::kEnvironmentPath;
    if (lost && !overrides.contains(event.key)) keys.emplace_back(event.key);
  }
  if (keys.empty()) return {};
  return {{.kind = ErrorKind::kWarning,
           .message = "The files override the environment's " + text::Join(keys, ", "),
           .hint = "pass --env-wins or --no-override to let the environment win, or --override if "
                   "the files should",
           .fatal = false}};
}

bool LoadFlags::ReportOverrides(const Snapshot& snapshot) const {
  return ReportFindings(OverrideWarning(snapshot), snapshot);
}

bool LoadFlags::ReportSchemaWarnings() const {
  return !schema.read || ReportFindings(schema.read->warnings, options_.fail_on_warning);
}

Snapshot LoadFlags::LoadAndReport() const {
  Snapshot snapshot = Load(Options());
  PrintDiagnostics(snapshot.GetErrors(), snapshot.OmittedErrors());
  return snapshot;
}

}  // namespace dotenv::cli
