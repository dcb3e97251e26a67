#include "compare/saved_places.hpp"

#include <algorithm>
#include <set>

#include "host/directory.hpp"

namespace dotenv::compare {
namespace {

using host::kNativePaths;

constexpr host::PathRules kEitherSeparator{.windows = true};

std::string ResolveSaved(std::string_view base, std::string path) {
  if (!kNativePaths.windows && !path.starts_with('/') && kEitherSeparator.IsAbsolute(path))
    path = "/" + text::ReplaceAll(path, "\\", "/");
  return host::kValuePaths.Resolve(base, path);
}

std::string PathFrom(std::string_view directory, std::string_view path) {
  return host::ToUtf8(host::FromUtf8(path).lexically_relative(host::FromUtf8(directory)));
}

auto AllFiles(const store::Store& store, const std::vector<KeyState>& saved) {
  std::map<std::pair<std::string, std::string>, std::size_t> files;
  for (const KeyState& state : saved) {
    if (const store::Definition* definition = Lookup(store, state.key).definition)
      ++files[{store.SourceOf(*definition).path, state.side.origin.file}];
  }
  return files;
}

}  // namespace

// Includes and key directories have no vote, since a change of them is what must be seen.
SavedPlaces::SavedPlaces(const store::Store& store, const std::vector<KeyState>& saved)
    : base_(host::WorkingDirectory().value_or("")) {
  Votes files;
  for (const KeyState& state : saved) {
    const store::Definition* definition = Lookup(store, state.key).definition;
    if (definition == nullptr || store.LayerOf(*definition) != store::Layer::kFiles) continue;
    const store::Source* source = &store.SourceOf(*definition);
    while (source->includer) source = source->includer.get();
    if (kNativePaths.IsAbsolute(source->path) &&
        kNativePaths.FileName(source->path) == kEitherSeparator.FileName(state.outermost_file)) {
      ++files[{source->path, state.outermost_file}];
    }
  }
  // With no other keys, they are all that there is to go by.
  FindBase(store, files.empty() ? AllFiles(store, saved) : files);
  FindMove(store, files);
}

// The working directory, unless more keys fit where the load started, or a directory above that.
void SavedPlaces::FindBase(const store::Store& store, const Votes& files) {
  const auto votes_for = [&](std::string_view base) {
    std::size_t sum = 0;
    for (const auto& [paths, votes] : files)
      sum += ResolveSaved(base, paths.second) == paths.first ? votes : 0;
    return sum;
  };
  const std::string start = store::StartOfLoad(store);
  std::size_t size = text::kNpos;
  for (std::string_view each = start; each.size() < size; each = kNativePaths.Parent(each)) {
    if (votes_for(each) > votes_for(base_)) base_ = each;
    size = each.size();
  }
}

// A directory that belongs to this load is no other checkout: a key from there has really moved.
void SavedPlaces::FindMove(const store::Store& store, const Votes& files) {
  std::set<std::string_view> searched;
  for (const TraceEvent& event : store.diagnostics.trace)
    searched.insert(kNativePaths.Parent(event.path));
  const std::string checkout = store::CheckoutOf(store::StartOfLoad(store));
  const auto is_here = [&](std::string_view directory) {
    if (searched.contains(directory)) return true;
    if (!checkout.empty()) return store::CheckoutOf(directory) == checkout;
    return store.memory->first_root.empty() && !PathFrom(base_, directory).starts_with("..");
  };
  std::size_t most = 0;
  for (const auto& [paths, votes] : files) {
    const std::string saved = ResolveSaved(base_, paths.second);
    if (votes <= most || is_here(kNativePaths.Parent(saved))) continue;
    most = votes;
    directory_now_ = kNativePaths.Parent(paths.first);
    directory_saved_ = kNativePaths.Parent(saved);
  }
}

bool SavedPlaces::AreSame(const KeyState& now, const KeyState& saved) const {
  if (!now.marks.repository_path.empty() && !saved.marks.repository_path.empty())
    return now.marks.repository_path == saved.marks.repository_path;
  const std::string& file = now.side.origin.file;
  const std::string& saved_file = saved.side.origin.file;
  if (!kNativePaths.IsAbsolute(file) || saved_file.empty()) return file == saved_file;
  const std::string resolved = ResolveSaved(base_, saved_file);
  return resolved == file ||
         (!directory_now_.empty() &&
          kNativePaths.Resolve(directory_now_, PathFrom(directory_saved_, resolved)) == file);
}

}  // namespace dotenv::compare
