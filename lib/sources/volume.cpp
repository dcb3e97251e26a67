#include "sources/volume.hpp"

#include "host/directory.hpp"
#include "host/path.hpp"

namespace dotenv::sources {

std::string GenerationOf(const std::string& directory) {
  return host::ReadSymlink(host::kFilePaths.Resolve(directory, "..data")).value_or("");
}

void PinnedVolumes::Pin(const std::string& directory, const std::string& generation) {
  if (!generation.empty()) generations_.try_emplace(directory, generation);
}

std::string PinnedVolumes::FindSwapped() const {
  for (const auto& [directory, generation] : generations_) {
    if (GenerationOf(directory) != generation) return directory;
  }
  return "";
}

}  // namespace dotenv::sources
