#include "sources/layers.hpp"

#include <algorithm>
#include <set>

#include "host/directory.hpp"
#include "secrecy/names.hpp"
#include "sources/profiles.hpp"
#include "sources/root_listings.hpp"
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

void CheckDirectory(store::Load& load, const std::string& path) {
  const auto info = host::Stat(path);
  if (info && info->type == host::FileType::kDirectory) return;
  load.log.Report({.file = path,
                   .kind = load.options.require_files ? ErrorKind::kIo : ErrorKind::kWarning,
                   .message = text::Concat({"Cannot search ", path, ": ",
                                            info ? "it is not a directory" : info.error().reason}),
                   .hint = "check the path",
                   .fatal = load.options.require_files});
}

std::vector<std::string> SpellingsOf(Intake& intake, const RootListings& listings,
                                     const std::string& root, const std::string& layer) {
  if (!secrecy::IsSecretFileName(layer)) return {layer};
  host::Listing found = listings.SecretFilesIn(root);
  intake.DependOnListing(
      root, [](const std::string& path) { return text::Join(FindSecretFiles(path).names, "/"); },
      text::Join(found.names, "/"));
  if (!found.complete) {
    intake.Load().log.Trace(TraceKind::kSearchLimited, root,
                            root + " is unlistable or has over " +
                                std::to_string(kMaxSearchedEntries) +
                                " entries; only the usual spellings of .env.secret were tried");
  }
  if (found.names.empty()) found.names.push_back(layer);
  return std::move(found.names);
}

// The parents of a symlink are not those of its target, though its path makes them look so.
void WarnOfFalseParents(store::Load& load, const std::string& base,
                        const std::vector<Root>& roots) {
  const auto is_root = [&](const std::string& path) {
    return std::any_of(roots.begin(), roots.end(),
                       [&](const Root& root) { return root.path == path; });
  };
  std::set<host::FileId> searched;
  for (const std::string& parent : ParentsOf(base, load.limits.parent_depth, host::kNativePaths)) {
    if (is_root(parent)) continue;
    if (searched.empty()) {
      for (const Root& root : roots) IsNew(root.path, searched, false);
    }
    if (!IsNew(parent, searched, false)) continue;
    for (const std::string& layer : LayerNames(load.options)) {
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

std::vector<Root> RootsAround(Intake& intake, const std::string& base, RootListings* listings) {
  store::Load& load = intake.Load();
  const auto roots_by = [&](host::PathRules rules) {
    return DefaultRoots(base, load.options, load.limits.parent_depth, *load.store.environment,
                        rules);
  };
  // The variables that name them may have a `..` after a symlink.
  const bool names_other_roots = load.options.search_xdg || load.options.search_user_home ||
                                 load.options.search_windows_profile;
  if (listings != nullptr && listings->ListWithParents(base, load.limits.parent_depth) &&
      !names_other_roots) {
    return roots_by(host::kNativePaths);
  }
  intake.Links().Pin(base);
  CheckDirectory(load, base);
  std::vector<Root> roots = roots_by(host::kValuePaths);
  WarnOfFalseParents(load, base, roots);
  return roots;
}

// With `listings`, it lists them all.
std::vector<Root> FindRoots(Intake& intake, const std::filesystem::path& directory,
                            const std::vector<SearchRoot>& chosen, RootListings* listings) {
  std::vector<Root> roots;
  for (const SearchRoot& root : chosen) {
    if (auto path = intake.Absolute(host::ToUtf8(root.path))) {
      roots.push_back({root.kind, std::move(*path)});
    }
  }
  if (chosen.empty()) {
    const auto base = intake.Absolute(host::ToUtf8(directory));
    if (!base) return {};
    roots = RootsAround(intake, *base, listings);
  }
  if (listings != nullptr) {
    for (const Root& root : roots) listings->List(root.path);
    if (listings->ShowsDistinct(roots)) return roots;
  }
  DropRepeatedRoots(roots);
  return roots;
}

// A load that finds no file at all is how containers run.
bool LacksOnlyTheProfile(const store::Load& load) {
  if (load.options.profile.empty() || !load.options.layer_names.empty()) return false;
  const std::string name = ".env." + load.options.profile;
  bool any_loaded = false;
  for (const TraceEvent& event : load.store.trace) {
    if (event.kind != TraceKind::kLoaded && event.kind != TraceKind::kIgnored) continue;
    if (event.path.ends_with(name) || event.path.ends_with(name + ".local")) {
      if (event.kind == TraceKind::kLoaded || host::Stat(event.path)) return false;
    }
    any_loaded = any_loaded || event.kind == TraceKind::kLoaded;
  }
  return any_loaded;
}

}  // namespace

std::vector<std::string> LayerNames(const LoadOptions& options) {
  if (!options.layer_names.empty()) return options.layer_names;
  const std::string& profile = options.profile;
  // These two profiles are layers already, and no file is read twice.
  if (profile.empty() || profile == "local" || secrecy::IsSecretFileName(".env." + profile)) {
    return {".env", ".env.local", ".env.secret"};
  }
  return {".env", ".env." + profile, ".env.local", ".env." + profile + ".local", ".env.secret"};
}

void Layers::Provide(Intake& intake) const {
  const LoadOptions& options = intake.Load().options;
  const std::vector<std::string> layers = LayerNames(options);
  RootListings listings(intake.Links());
  const bool must_list = std::any_of(layers.begin(), layers.end(), secrecy::IsSecretFileName);
  const std::vector<Root> roots =
      FindRoots(intake, directory_, chosen_roots_, must_list ? &listings : nullptr);
  if (roots.empty()) return;
  intake.SetFirstRoot(roots.front().path);
  intake.Expect(roots.size() * layers.size(), roots.size());
  std::optional<std::uint32_t> base_owner;
  for (auto root = roots.rbegin(); root != roots.rend(); ++root) {
    const bool in_parent = root->kind == RootKind::kParent;
    const bool guarded = in_parent && !options.trust_parent_files;
    for (const std::string& layer : layers) {
      for (const std::string& name : SpellingsOf(intake, listings, root->path, layer)) {
        std::string path = intake.Resolve(root->path, name);
        if (listings.ShowsAbsence(root->path, name)) {
          intake.AddAbsentFile(std::move(path));
          continue;
        }
        if (guarded && !base_owner)
          base_owner = host::Stat(roots.front().path).value_or(host::FileInfo{}).owner;
        intake.AddFile({.path = std::move(path),
                        .in_parent = in_parent,
                        .trusted_owner = guarded ? base_owner : std::nullopt},
                       root->path);
      }
    }
  }
  if (LacksOnlyTheProfile(intake.Load()))
    intake.Load().log.Report(UnknownProfileWarning(options.profile, roots));
}

}  // namespace dotenv::sources
