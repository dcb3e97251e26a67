#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "discover/roots.hpp"
#include "eval/file_reader.hpp"

namespace dotenv::eval {

/// Parses a load's files, follows their includes, and appends their definitions to the store from
/// the lowest priority to the highest. It evaluates nothing, so it can be run again.
class Collector {
 public:
  Collector(Load& load, StreamCache& streams, std::vector<Observation>* observations)
      : load_(load), reader_(load, streams, observations) {}

  void AddLayers(const std::filesystem::path& directory, const std::vector<SearchRoot>& chosen);
  void AddFile(const std::filesystem::path& file);
  void AddText(std::string_view content, const std::filesystem::path& source_file);
  void AddKeyDirectory(const KeyDirectory& directory);

  std::string SwappedDirectory() const { return reader_.SwappedDirectory(); }

 private:
  std::optional<std::string> Absolute(std::string_view path, Site site = {});
  std::vector<discover::Root> FindRoots(const std::filesystem::path& directory,
                                        const std::vector<SearchRoot>& chosen);
  bool CheckDirectory(const std::string& path, bool required);
  void AddRoot(const discover::Root& root, std::optional<std::uint32_t> trusted_owner);
  void AddRequested(const FileRequest& request, std::string_view root, std::size_t depth);
  std::uint32_t AddSource(std::shared_ptr<Source> source, std::string bytes, bool repeated);
  void AddStatements(std::uint32_t source_id, std::size_t depth);
  void Include(std::uint32_t source_id, const syntax::Statement& directive, std::size_t depth);
  void AddKey(const std::string& path, std::string_view key, std::string content, bool secret);

  Load& load_;
  FileReader reader_;
};

}  // namespace dotenv::eval
