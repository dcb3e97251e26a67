#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/file.hpp"
#include "store/source.hpp"
#include "syntax/dialect.hpp"

namespace dotenv::sources {

/// A file or directory that a load's result depends on, as the load saw it. It is made from what
/// was read, so that no change can slip in between reading and noting.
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
  std::string listing{};
};

inline std::size_t Digest(std::string_view bytes) { return std::hash<std::string_view>()(bytes); }

using Dependencies = std::vector<Dependency>;

/// What several loads depend on. Of two looks at the same thing, the later one stays.
class DependencyLog {
 public:
  void Add(Dependencies more);
  Dependencies All() const;

 private:
  Dependencies noted_;        // with repeats, until it has doubled
  std::size_t distinct_ = 0;  // when they were last taken out
};

}  // namespace dotenv::sources
