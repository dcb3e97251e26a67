#pragma once

#include <chrono>
#include <concepts>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "dotenv/error.hpp"
#include "dotenv/export.hpp"

namespace dotenv {

class Decryptor;
class Snapshot;

/// Whose rules a file is read by. Every dialect but `kNative` is evaluated in file order.
enum class Dialect {
  kNative,
  kPosix,
  kPunktum,
  kNodejs,
  kJavascript,
  kRuby,
  kPython,
  kPythonCli,
  kGo,
  kCompose,
  kJava,
  kDotenvy,
  kDocker,
  kSystemd,
  kBinary,
};

/// How a file's bytes become text. A byte-order mark always wins over this choice.
enum class Encoding {
  kAuto,  ///< UTF-8, or UTF-16 when the pattern of NUL bytes makes that plain
  kAscii,
  kLatin1,
  kWindows1252,
  kUtf8,
  kUtf16Le,
  kUtf16Be,
  kUtf32Le,
  kUtf32Be,
};

DOTENV_API std::vector<Dialect> AllDialects();
/// The name that `--dialect` takes, such as "python-cli".
DOTENV_API std::string_view ToString(Dialect dialect);
DOTENV_API std::optional<Dialect> ParseDialect(std::string_view name);
/// Takes the usual names and aliases in any case: "UTF-16LE", "latin1", "cp1252".
DOTENV_API std::optional<Encoding> ParseEncoding(std::string_view name);

/// Past one of these, a load gives a fatal error that names it. Sizes are in bytes.
struct Limits {
  std::size_t max_file_size = std::size_t{1} << 20;  ///< at most 1 GiB
  int parent_depth = 30;                             ///< parent directories that are searched
  std::size_t max_include_depth = 64;                ///< at most 1,024
  std::size_t max_files = 1024;
  std::size_t max_repeated_size = std::size_t{4} << 20;  ///< files read again in one load
  std::size_t max_nesting = 128;                         ///< at most 1,024
  std::size_t max_value_size = std::size_t{16} << 20;
  std::size_t max_total_size = std::size_t{64} << 20;  ///< all the text that one load builds
  std::chrono::milliseconds command_timeout = std::chrono::seconds(30);
  std::size_t max_command_output = std::size_t{1} << 20;
  std::chrono::milliseconds fifo_timeout = std::chrono::seconds(10);
  std::size_t max_errors = 1000;  ///< the rest are counted
};

/// A directory with one file per key, as Kubernetes, Docker and systemd deliver.
struct KeyDirectory {
  std::filesystem::path path{};
  bool secret = false;
};

// <dotenv/source.hpp> brings these three into `dotenv`. They are common words, which a program that
// does not include it may have uses of its own for.
namespace detail {

class Source;

/// From the lowest: `kBelowFiles`, files, `kAboveFiles`, key directories, the environment if it
/// wins, `kAboveEnvironment`, and `overrides`.
enum class Rank { kBelowFiles, kAboveFiles, kAboveEnvironment };

struct RankedSource {
  std::shared_ptr<const Source> source{};
  Rank rank = Rank::kAboveFiles;
};

}  // namespace detail

struct LoadOptions {
  /// Do not store a key that the environment has, even empty. References read the environment's.
  bool do_not_override_existing = false;
  /// On by default, except on Windows.
  bool case_sensitive_keys = std::filesystem::path::preferred_separator == '/';
  /// An undefined name without a fallback is a fatal error rather than a warning.
  bool strict_undefined = false;
  /// Run `$(command)`. Whoever can write a loaded file can then run code.
  bool allow_command_subst = false;
  bool search_user_home = false;
  bool search_xdg = false;
  bool search_windows_profile = false;
  /// A reference sees the definitions before it, not the final winner.
  bool streaming_evaluation = false;
  /// Expand `$` constructs in the fallback of `${NAME:-fallback}`.
  bool expand_defaults = false;
  /// Adds the layers `.env.PROFILE` and `.env.PROFILE.local`.
  std::string profile{};
  /// The folder under XDG, `~/.config` and `%APPDATA%`.
  std::string config_namespace = "maxlogic";
  Dialect dialect = Dialect::kNative;
  Encoding encoding = Encoding::kAuto;
  /// When set, it stands for the process environment, in commands too.
  std::optional<std::map<std::string, std::string>> environment{};
  /// Replaces the files that are read in each root; lowest priority first.
  std::vector<std::string> layer_names{};
  /// Read a parent directory's file whoever owns it or may write it.
  bool trust_parent_files = false;
  /// Layers above every file, lowest priority first. References see them in both modes.
  std::vector<KeyDirectory> key_directories{};
  /// Keys that are secret whatever they are called. `TOKEN_*` stands for all that start so.
  std::vector<std::string> secret_keys{};
  /// A file given to `LoadFiles`, or the directory given to `LoadLayered`, must exist.
  bool require_files = false;
  /// Syntax errors and unreadable files are not fatal.
  bool lenient = false;
  /// The first definition of a key is kept rather than the last.
  bool first_definition_wins = false;
  /// References fall back to the environment even where the dialect's tool never looks there.
  bool references_see_environment = false;
  /// The environment is a layer above the files and key directories, and every getter sees it.
  /// Listings have only the keys that another layer defines.
  bool environment_wins = false;
  /// Literal values above all else. References see them.
  std::map<std::string, std::string> overrides{};
  /// A warning or a failed command is a fatal error. A notice is not, and neither is a parent's
  /// file that is passed over.
  bool fail_on_warning = false;
  /// These keys are secret, and `KEY_FILE` may name a file that holds the value. Of `KEY` and
  /// `KEY_FILE` the higher layer counts, and a value for both in one layer is an error.
  std::vector<std::string> file_keys{};
  /// These must be among the files that are loaded. For `LoadLayered`, a name with no directory is
  /// in the first search root.
  std::vector<std::filesystem::path> required_files{};
  /// Opens the native format's encrypted values; see <dotenv/encryption.hpp>. Without one they
  /// fail.
  std::shared_ptr<const Decryptor> decryptor{};
  /// Keys that are not secret for their name or their looks, with `*` as in `secret_keys`. Any
  /// other reason still counts.
  std::vector<std::string> public_keys{};
  /// Ciphertext is ordinary text, and so is a SOPS file.
  bool no_decrypt = false;
  /// After a load, good or not, it gets each warning and notice that did not fail the load. It runs
  /// on the thread that loads, and an exception from it passes through.
  std::function<void(const Error& warning)> on_warning{};
  /// Parents are searched only up to the nearest directory that has `.git`. With none, no parent
  /// is.
  bool stop_at_repository = false;
  /// An empty variable counts as unset, and so hides no file's value.
  bool ignore_empty_variables = false;
  /// Layers of the program's own; see <dotenv/source.hpp>. Within a rank, the later one wins.
  std::vector<detail::RankedSource> sources{};
  /// Other names for some keys. The highest layer that has any of a key's names gives its value,
  /// and two different values in that layer are an error. If one name is secret, all are.
  std::map<std::string, std::vector<std::string>> aliases{};
  /// As `file_keys`, but these do not become secret.
  std::vector<std::string> plain_file_keys{};
  /// For keys that are known only by a pattern, as in `Schema::AddTo`. It gets the names that the
  /// layers and the environment have, before any is evaluated. What it puts into the lists of keys
  /// and the aliases of `more` then holds too.
  std::function<void(const std::vector<std::string_view>& keys,
                     const std::vector<std::string_view>& variables, LoadOptions& more)>
      declare_keys{};
  /// `Load<Config>`, `Live<Config>` and `LoadLayered` read these in place of a search, and a later
  /// one wins. Each must exist, and a relative path starts at the working directory. An empty list
  /// reads no file.
  std::optional<std::vector<std::filesystem::path>> files{};
  /// Without `profile`, this key names it: from the layers above the files, else from the files
  /// that have no profile. Such a profile need have no file.
  std::string profile_key{};
  /// After a load, good or not, and after `on_warning`, it gets the result in the same way.
  std::function<void(const Snapshot& loaded)> on_load{};
  /// Further files with dotenvx's or age's private keys. They are read only if a value needs them.
  std::vector<std::filesystem::path> private_key_files{};
  /// For checks, where a key may be missing. A value that has no key is then no error: it is
  /// present but unknown, as are the values that refer to it, and no getter gives it.
  bool without_keys = false;
  /// For checks too. In a file that it decrypts, the load also tries the values that are
  /// overridden, and gives a notice for each that the key of the file's public key does not open.
  bool audit_ciphertext = false;
};

/// For a service: the environment wins, and whatever is doubtful fails the load.
[[nodiscard]] inline LoadOptions ServiceOptions() {
  return {.strict_undefined = true, .environment_wins = true, .fail_on_warning = true};
}

/// The options to start from. They are `ServiceOptions()`, but take no value from above the
/// repository, and none from an empty variable. Set `on_warning` too, or notices go unseen.
[[nodiscard]] inline LoadOptions RecommendedOptions() {
  LoadOptions options = ServiceOptions();
  options.stop_at_repository = true;
  options.ignore_empty_variables = true;
  return options;
}

enum class RootKind { kProject, kParent, kXdg, kHome, kWindowsProfile, kCustom };

/// A directory that `LoadLayered` reads layers from.
struct SearchRoot {
  SearchRoot() = default;
  SearchRoot(RootKind root_kind, std::filesystem::path directory)
      : kind(root_kind), path(std::move(directory)) {}
  template <std::convertible_to<std::filesystem::path> Path>
  SearchRoot(const Path& directory) : path(directory) {}

  RootKind kind = RootKind::kCustom;
  std::filesystem::path path;
};

/// Gives a value for a name that nothing else defines. `file` holds the reference, or is empty.
using SymbolResolver =
    std::function<std::optional<std::string>(const std::string& name, const std::string& file)>;

}  // namespace dotenv
