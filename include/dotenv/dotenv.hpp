#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/error.hpp"
#include "dotenv/export.hpp"
#include "dotenv/options.hpp"
#include "dotenv/settings.hpp"
#include "dotenv/snapshot.hpp"

// <windows.h> makes `LoadString` a macro.
#pragma push_macro("LoadString")
#undef LoadString

namespace dotenv {
namespace detail {
struct Instance;
}

/// Unexpected after any fatal error. The keys that did load stay readable.
using LoadResult = tl::expected<void, LoadError>;

/// Loads layered configuration and holds the values. Text is UTF-8.
///
/// Loads accumulate: each is a layer above the earlier ones, and replaces the trace and errors.
/// Bad input never throws. An exception from the hook passes through, and the load changes nothing.
/// Threads may share a `DotEnv` only while none changes it; hand them a `Snapshot` instead.
class DOTENV_API DotEnv final : public Settings {
 public:
  DotEnv();
  explicit DotEnv(const Limits& limits);
  DotEnv(const DotEnv& other);
  DotEnv& operator=(const DotEnv& other);
  ~DotEnv() override;

  /// Reads the layers of every search root.
  LoadResult LoadLayered(const std::filesystem::path& directory = ".",
                         const LoadOptions& options = {});
  /// Later files win, and "-" is standard input. A missing file is only traced, unless
  /// `options.require_files` is set.
  LoadResult LoadFiles(const std::vector<std::filesystem::path>& files,
                       const LoadOptions& options = {});
  /// `source_file`, if given, is the file that the text stands for in diagnostics and includes.
  LoadResult LoadString(std::string_view text, const LoadOptions& options = {},
                        const std::filesystem::path& source_file = {});
  /// Each file is a key, and its content, less one trailing newline, is the value.
  LoadResult LoadKeyDirectory(const std::filesystem::path& directory,
                              const LoadOptions& options = {});
  LoadResult LoadKeyDirectory(const KeyDirectory& directory, const LoadOptions& options = {});

  /// These four see stored values only, and `Get<T>` also sees the environment as it is now. After
  /// a load with `environment_wins`, all getters see the environment as the last load did.
  std::optional<std::string> TryGetValue(std::string_view key) const;
  bool TryGetValue(std::string_view key, std::string& out) const;
  std::string GetValue(std::string_view key, std::string_view fallback = "") const;
  std::map<std::string, std::string> AsDictionary() const;

  tl::expected<std::optional<Setting>, Error> FindSetting(std::string_view key) const override;

  /// Expands `$` constructs, as in a heredoc, with the stored values and the last load's options.
  /// A command that fails is an error.
  tl::expected<std::string, Error> Expand(std::string_view text,
                                          const std::filesystem::path& source_file = {}) const;

  /// `LoadLayered` reads these roots only, highest priority first. None restores the default.
  void SetSearchRoots(std::vector<SearchRoot> roots);
  template <std::same_as<std::filesystem::path> Path>
  void SetSearchRoots(const std::vector<Path>& roots) {
    SetSearchRoots(std::vector<SearchRoot>(roots.begin(), roots.end()));
  }
  static std::vector<SearchRoot> DefaultSearchRoots(const std::filesystem::path& directory,
                                                    const LoadOptions& options = {},
                                                    const Limits& limits = {});

  /// Asked about a name after the stored values, the environment and the built-ins.
  void OnResolveSymbol(SymbolResolver hook);

  /// Forgets every load. Limits, roots and the hook stay.
  void Clear();

  /// Valid until the next load or `Clear`.
  const std::vector<TraceEvent>& GetTrace() const DOTENV_LIFETIMEBOUND;
  const std::vector<Error>& GetErrors() const DOTENV_LIFETIMEBOUND;

  Explanation Explain(std::string_view key, ExplainOptions options = {}) const;
  Snapshot GetSnapshot() const;

  /// Copies the stored values into the process environment, for code that calls `getenv`.
  /// Unsafe once other threads run: `setenv` races with every reader of the environment.
  /// It sets nothing if a key holds `=` or a value holds NUL.
  tl::expected<void, Error> ExportToProcess() const;

  /// What `LoadString` is spelled as after <windows.h>.
  LoadResult LoadStringA(std::string_view text, const LoadOptions& options = {},
                         const std::filesystem::path& source_file = {}) {
    return LoadString(text, options, source_file);
  }
  LoadResult LoadStringW(std::string_view text, const LoadOptions& options = {},
                         const std::filesystem::path& source_file = {}) {
    return LoadString(text, options, source_file);
  }

 private:
  friend struct detail::Access;
  Error DescribeAbsence(std::string_view key) const override;
  detail::Backing GetBacking() const override;

  std::unique_ptr<detail::Instance> instance_;
};

}  // namespace dotenv

#pragma pop_macro("LoadString")
