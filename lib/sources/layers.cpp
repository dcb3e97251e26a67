#include "sources/layers.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "host/directory.hpp"
#include "secrecy/names.hpp"
#include "sources/profiles.hpp"
#include "sources/providers.hpp"
#include "sources/roots.hpp"
#include "text/chars.hpp"

namespace dotenv::sources {
namespace {

bool IsNew(const std::string& path, std::set<host::FileId>& seen, bool if_missing) {
  const auto info = host::Stat(path);
  return info ? seen.insert(info->id).second : if_missing;
}

// Drops each root that is the same directory as an earlier one, as through a symlink.
void DropRepeatedRoots(std::vector<Root>& roots) {
  std::set<host::FileId> seen;
  std::vector<Root> kept;
  for (Root& root : roots) {
    if (IsNew(root.path, seen, true)) kept.push_back(std::move(root));
  }
  roots = std::move(kept);
}

void CheckDirectory(Load& load, const std::string& path) {
  const auto info = host::Stat(path);
  if (info && info->type == host::FileType::kDirectory) return;
  // Reading its layers will show that.
  if (!info && info.error().fault == host::Fault::kDenied && !load.options.require_files) return;
  load.log.Report({.file = path,
                   .kind = load.options.require_files ? ErrorKind::kIo : ErrorKind::kWarning,
                   .message = text::Concat({"Cannot search ", path, ": ",
                                            info ? "it is not a directory" : info.error().reason}),
                   .hint = "check the path",
                   .fatal = load.options.require_files});
}

// The spellings of `.env.secret` in a directory. If it cannot be listed in full, only the usual
// ones are tried.
host::Listing FindSecretFiles(const std::string& directory) {
  auto listed = host::ListDirectory(directory, kMaxSearchedEntries, secrecy::IsSecretFileName);
  if (listed && listed->complete) return std::move(*listed);
  if (!listed && listed.error().fault == host::Fault::kMissing) return {};
  host::Listing found{.names = {}, .complete = false};
  for (const char* name :
       {".ENV.SECRET", ".ENV.secret", ".Env.Secret", ".env.SECRET", ".env.Secret", ".env.secret"}) {
    if (host::Stat(host::kFilePaths.Resolve(directory, name))) found.names.emplace_back(name);
  }
  return found;
}

// The files that a layer stands for, lowest priority first. The layer's own name is always among
// them, because a listing can miss a file that is being replaced.
std::vector<std::string> SpellingsOf(SourceCollector& collector, const std::string& root,
                                     const std::string& layer) {
  std::vector<std::string> names{layer};
  if (!secrecy::IsSecretFileName(layer)) return names;
  collector.Context().links.Pin(root);
  SharedListings* shared = collector.Context().listings;
  if (shared != nullptr && !shared->contains(root)) shared->emplace(root, FindSecretFiles(root));
  const host::Listing found = shared != nullptr ? shared->at(root) : FindSecretFiles(root);
  collector.Context().DependOnListing(
      root, [](const std::string& path) { return text::Join(FindSecretFiles(path).names, "/"); },
      text::Join(found.names, "/"));
  if (!found.complete) {
    collector.CurrentLoad().log.Trace(
        TraceKind::kSearchLimited, root,
        root + " is unlistable or has over " + std::to_string(kMaxSearchedEntries) +
            " entries; only the usual spellings of .env.secret were tried");
  }
  for (const std::string& name : found.names) {
    // A disk that ignores case gives the same file for every spelling.
    if (name != layer && !host::IsSameFile(host::kFilePaths.Resolve(root, name),
                                           host::kFilePaths.Resolve(root, layer)))
      names.push_back(name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

// The parents of a symlink are not those of its target, though its path makes them look so.
void WarnOfFalseParents(Load& load, const std::string& base, const std::vector<Root>& roots) {
  const auto is_root = [&](const std::string& path) {
    return std::any_of(roots.begin(), roots.end(),
                       [&](const Root& root) { return root.path == path; });
  };
  std::set<host::FileId> searched;
  for (const std::string& parent :
       SearchedParents(base, load.options, load.limits.parent_depth, host::kNativePaths)) {
    if (is_root(parent)) continue;
    if (searched.empty()) {
      for (const Root& root : roots) IsNew(root.path, searched, false);
    }
    if (!IsNew(parent, searched, false)) continue;
    for (const std::string& layer : LayerNames(load.options, load.store.policy.profile)) {
      const std::string path = host::kFilePaths.Resolve(parent, layer);
      const auto info = host::Stat(path);
      if (!info || info->type == host::FileType::kDirectory) continue;
      load.log.ReportAsItIs(
          {.file = path,
           .kind = ErrorKind::kWarning,
           .message = text::Concat({path, " was not read: it is above a symlink on the way to ",
                                    base, ", not above that directory"}),
           .hint = "include it, or name the search roots",
           .fatal = false});
    }
  }
}

std::vector<Root> FindRoots(SourceCollector& collector, const std::filesystem::path& directory,
                            const std::vector<SearchRoot>& chosen) {
  std::vector<Root> roots;
  for (const SearchRoot& root : chosen) {
    if (auto path = collector.Absolute(host::ToUtf8(root.path))) {
      roots.push_back({root.kind, std::move(*path)});
    }
  }
  if (chosen.empty()) {
    const auto base = collector.Absolute(host::ToUtf8(directory));
    if (!base) return {};
    Load& load = collector.CurrentLoad();
    collector.Context().links.Pin(*base);
    CheckDirectory(load, *base);
    // With no symlink on the way to it, a directory's parents are those that its path shows. The
    // variables that name the other roots may still have a `..` after one.
    const bool may_cross_link = collector.Context().links.HasAnyLink() || load.options.search_xdg ||
                                load.options.search_user_home ||
                                load.options.search_windows_profile;
    roots =
        DefaultRoots(*base, load.options, load.limits.parent_depth, load.store.environment.Raw(),
                     may_cross_link ? host::kValuePaths : host::kNativePaths);
    if (may_cross_link) WarnOfFalseParents(load, *base, roots);
  }
  if (roots.size() > 1) DropRepeatedRoots(roots);
  return roots;
}

// A load that finds no file at all is how containers run.
bool LacksOnlyTheProfile(const Load& load, std::size_t first_event) {
  if (load.store.policy.profile.empty() || !load.options.layer_names.empty()) return false;
  const std::string name = ".env." + load.store.policy.profile;
  bool any_loaded = false;
  for (const TraceEvent& event : std::span(load.store.diagnostics.trace).subspan(first_event)) {
    if (event.kind != TraceKind::kLoaded && event.kind != TraceKind::kIgnored) continue;
    if (event.path.ends_with(name) || event.path.ends_with(name + ".local")) {
      if (event.kind == TraceKind::kLoaded || host::Stat(event.path)) return false;
    }
    any_loaded = any_loaded || event.kind == TraceKind::kLoaded;
  }
  return any_loaded;
}

}  // namespace

std::vector<std::string> LayerNames(const LoadOptions& options, const std::string& profile) {
  if (!options.layer_names.empty()) return options.layer_names;
  // These two profiles are layers already, and no file is read twice.
  if (profile.empty() || profile == "local" || secrecy::IsSecretFileName(".env." + profile)) {
    return {".env", ".env.local", ".env.secret"};
  }
  return {".env", ".env." + profile, ".env.local", ".env." + profile + ".local", ".env.secret"};
}

void AddLayers(SourceCollector& collector, const std::filesystem::path& directory,
               const std::vector<SearchRoot>& chosen_roots) {
  const LoadOptions& options = collector.CurrentLoad().options;
  if (options.files) {
    if (!options.profile.empty())
      collector.CurrentLoad().log.Report(UnusedProfileNotice(options.profile));
    return AddNamedFiles(collector, *options.files, true);
  }
  const std::vector<std::string> layers =
      LayerNames(options, collector.CurrentLoad().store.policy.profile);
  const std::vector<Root> roots = FindRoots(collector, directory, chosen_roots);
  if (roots.empty()) return;
  collector.CurrentLoad().memory->first_root = roots.front().path;
  collector.CurrentLoad().memory->searches_home = options.search_user_home;
  collector.Context().dependencies.reserve(roots.size() * (layers.size() + 1));
  collector.CurrentLoad().store.diagnostics.trace.reserve(2 * roots.size() * layers.size());
  const std::size_t first_event = collector.CurrentLoad().store.diagnostics.trace.size();
  std::optional<std::uint32_t> base_owner;
  for (auto root = roots.rbegin(); root != roots.rend(); ++root) {
    const bool in_parent = root->kind == RootKind::kParent;
    const bool guarded = in_parent && !options.trust_parent_files;
    for (const std::string& layer : layers) {
      for (const std::string& name : SpellingsOf(collector, root->path, layer)) {
        if (guarded && !base_owner)
          base_owner = host::Stat(roots.front().path).value_or(host::FileInfo{}).owner;
        collector.AddFile({.path = collector.Resolve(root->path, name),
                           .in_parent = in_parent,
                           .trusted_owner = guarded ? base_owner : std::nullopt},
                          root->path);
      }
    }
  }
  if (LacksOnlyTheProfile(collector.CurrentLoad(), first_event))
    ReportUnknownProfile(collector.CurrentLoad(), roots);
  if (options.profile.empty() && options.layer_names.empty())
    ReportProfilesOfPrivateKeys(collector.CurrentLoad(), roots);
}

}  // namespace dotenv::sources
