#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dotenv/source.hpp"
#include "host/file.hpp"
#include "store/source.hpp"
#include "syntax/dialect.hpp"

namespace dotenv::sources {

/// A file, a directory or a program's own source that a load's result depends on, as the load saw
/// it. It is made from what was read, so that no change can slip in between reading and noting.
struct Dependency {
  /// Says, as text, all that matters about a directory now.
  using Lister = std::string (*)(const std::string& path);

  std::string path{};
  std::chrono::steady_clock::time_point seen{};

  // For a file.
  std::optional<host::FileInfo> info{};  ///< nothing if it is missing
  std::weak_ptr<const store::Source> source{};
  /// How its bytes became the source's text. Without rules they are that text.
  const syntax::DialectRules* rules = nullptr;
  Encoding encoding = Encoding::kAuto;
  std::optional<std::size_t> digest{};  ///< of its bytes, if no source keeps them

  // For a directory.
  Lister list = nullptr;
  std::string listing{};  ///< or a source's version

  // For a program's own source.
  std::shared_ptr<const Source> own_source{};
  bool has_failed = false;
};

/// The source's version, or nothing if asking for it throws.
std::optional<std::string> VersionOf(const Source& source);

inline std::size_t Digest(std::string_view bytes) { return std::hash<std::string_view>()(bytes); }

using Dependencies = std::vector<Dependency>;

/// What several loads depend on. If they saw the same thing twice, the later sighting is kept.
class DependencyLog {
 public:
  void Add(Dependencies more);
  Dependencies All() const;

 private:
  Dependencies noted_;        // repeats are removed each time that it has doubled
  std::size_t distinct_ = 0;  // its size after the last removal
};

/// While it lives, `log` gets the files that its thread reads outside a load. A `Binder` reads such
/// files, and has no `DotEnv` of its own to note them in.
class DependencyScope {
 public:
  explicit DependencyScope(DependencyLog& log);
  DependencyScope(const DependencyScope&) = delete;
  DependencyScope& operator=(const DependencyScope&) = delete;
  ~DependencyScope();

  /// Whether this thread has one, as it does in a reload.
  static bool IsOpen();
  /// Adds to the log of this thread's innermost scope, if there is one.
  static void Add(Dependencies more);

 private:
  DependencyLog* outer_;
};

}  // namespace dotenv::sources
