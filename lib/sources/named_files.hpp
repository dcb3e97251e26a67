#pragma once

#include <filesystem>
#include <vector>

#include "host/path.hpp"
#include "sources/provider.hpp"

namespace dotenv::sources {

/// The files that the caller lists, where "-" is standard input.
class NamedFiles final : public Provider {
 public:
  explicit NamedFiles(const std::vector<std::filesystem::path>& files) : files_(files) {}

  void Provide(SourceCollector& collector) const override {
    for (const std::filesystem::path& file : files_) {
      const std::string path = host::ToUtf8(file);
      if (path == "-") {
        collector.AddFile({"<stdin>", FileRequest::Role::kStandardInput});
      } else if (auto absolute = collector.Absolute(path)) {
        collector.AddFile({std::move(*absolute), FileRequest::Role::kNamed});
      }
    }
  }

 private:
  const std::vector<std::filesystem::path>& files_;
};

}  // namespace dotenv::sources
