#include "store/search_summary.hpp"

#include <algorithm>
#include <vector>

#include "host/path.hpp"

namespace dotenv::store {
namespace {

using host::kNativePaths;
using Names = std::vector<std::string_view>;

constexpr std::size_t kMostNamed = 6;

void AddOnce(Names& names, std::string_view name) {
  if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
}

std::string List(Names names) {
  if (names.size() <= kMostNamed) return text::Join(names, ", ");
  const std::size_t more = names.size() - kMostNamed;
  names.resize(kMostNamed);
  return text::Concat({text::Join(names, ", "), " and ", std::to_string(more), " more"});
}

}  // namespace

std::string DescribeFruitlessSearch(const Store& store) {
  const auto has_lines = [](const auto& source) { return source->HasLines(); };
  if (std::any_of(store.sources.begin(), store.sources.end(), has_lines)) return "";
  Names paths;
  Names files;
  Names directories;
  for (const TraceEvent& event : store.trace) {
    if (event.kind == TraceKind::kLoaded && event.path != kOverridePath) return "";
    if (event.kind != TraceKind::kConsidered) continue;
    paths.emplace_back(event.path);
    if (files.size() <= kMostNamed) AddOnce(files, kNativePaths.FileName(event.path));
    if (directories.empty() || directories.back() != kNativePaths.Parent(event.path))
      directories.push_back(kNativePaths.Parent(event.path));
  }
  if (paths.empty()) return "";
  std::reverse(paths.begin(), paths.end());
  std::reverse(directories.begin(), directories.end());
  if (paths.size() != files.size() * directories.size()) return "looked for " + List(paths);
  return text::Concat({"looked for ", List(files), " in ", List(directories)});
}

}  // namespace dotenv::store
