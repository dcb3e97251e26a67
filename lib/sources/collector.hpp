#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "sources/dependency.hpp"
#include "sources/file_reader.hpp"

namespace dotenv::sources {

/// What providers hand their definitions to. Each addition is a layer above those before it.
class SourceCollector {
 public:
  SourceCollector(store::Load& load, StreamCache& streams)
      : load_(load), reader_(load, streams, links_) {}

  /// Text in the load's dialect, with all that it includes.
  void AddText(store::Provenance provenance, std::string bytes);
  void AddFile(const FileRequest& request, std::string_view root = "");
  void AddValue(store::Provenance provenance, std::string_view key, std::string_view value);
  /// The file's bytes are the value, less one final newline, or less all for `kNamedByKey`. False
  /// if it was not read.
  bool AddValueFile(const FileRequest& request, store::Provenance provenance, std::string_view key);

  /// The load is out of date once `list` gives something else. Files are noted as they are added.
  void DependOnListing(std::string path, Dependency::Lister list, std::string listing);
  void DependOnAbsence(std::string path) {
    dependencies_.push_back({.path = std::move(path), .seen = started_});
  }
  void DependOn(Dependency dependency) { dependencies_.push_back(std::move(dependency)); }
  /// Makes room for the trace and dependencies of so many.
  void Expect(std::size_t files, std::size_t listings);
  Dependencies TakeDependencies() { return std::exchange(dependencies_, {}); }

  /// `path` as the system sees it from `directory`.
  std::string Resolve(std::string_view directory, std::string_view path);
  /// The same from the working directory. Reports the failure, if it gives nothing.
  std::optional<std::string> Absolute(std::string_view path, store::Site site = {});

  /// The search root of the highest priority; empty for a load that has none.
  const std::string& FirstRoot() const { return first_root_; }
  void SetFirstRoot(std::string root) { first_root_ = std::move(root); }

  store::Load& Load() { return load_; }
  PinnedLinks& Links() { return links_; }

 private:
  FileOutcome Read(const FileRequest& request);
  void AddFile(const FileRequest& request, std::string_view root, std::size_t depth);
  void AddLiteral(std::shared_ptr<store::Source> source, std::string_view key, std::size_t size);
  /// Returns the rules that it used.
  const syntax::DialectRules& Parse(store::Source& source);
  std::uint32_t Keep(std::shared_ptr<store::Source> source);
  void AddStatements(std::uint32_t source_id, std::size_t depth);
  void Include(std::uint32_t source_id, const syntax::Statement& directive, std::size_t depth);

  store::Load& load_;
  PinnedLinks links_;
  FileReader reader_;
  Dependencies dependencies_;
  std::string first_root_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
};

}  // namespace dotenv::sources
