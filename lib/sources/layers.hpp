#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "dotenv/options.hpp"
#include "sources/provider.hpp"

namespace dotenv::sources {

/// How many entries of a directory are searched for `.env.secret` in another letter case.
inline constexpr std::size_t kMaxSearchedEntries = 2048;

/// The files of one root, lowest priority first.
std::vector<std::string> LayerNames(const LoadOptions& options);

/// The layers of `chosen_roots`, or without any, of the default roots for `directory`.
class Layers final : public Provider {
 public:
  Layers(const std::filesystem::path& directory, const std::vector<SearchRoot>& chosen_roots)
      : directory_(directory), chosen_roots_(chosen_roots) {}

  void Provide(SourceCollector& collector) const override;

 private:
  const std::filesystem::path& directory_;
  const std::vector<SearchRoot>& chosen_roots_;
};

}  // namespace dotenv::sources
