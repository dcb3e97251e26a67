#include "sources/roots.hpp"

#include <algorithm>

#include "host/file.hpp"
#include "text/chars.hpp"

namespace dotenv::sources {
namespace {

class RootList {
 public:
  explicit RootList(host::PathRules rules) : rules_(rules) {}

  void Add(RootKind kind, std::string_view directory, std::string_view folder = "") {
    if (!rules_.IsAbsolute(directory)) return;
    std::string path = rules_.Resolve(directory, folder);
    const bool known = std::any_of(roots_.begin(), roots_.end(), [&](const Root& root) {
      return text::Equals(root.path, path, rules_.windows);
    });
    if (!known) roots_.push_back({kind, std::move(path)});
  }

  std::vector<Root> Take() { return std::move(roots_); }

 private:
  host::PathRules rules_;
  std::vector<Root> roots_;
};

}  // namespace

std::optional<int> DepthInRepository(std::string directory, host::PathRules rules) {
  for (int depth = 0; rules.IsAbsolute(directory); ++depth) {
    if (host::Stat(rules.Resolve(directory, ".git"))) return depth;
    std::string parent = rules.Resolve(directory, "..");
    if (parent == directory) break;
    directory = std::move(parent);
  }
  return std::nullopt;
}

std::vector<std::string> SearchedParents(const std::string& base, const LoadOptions& options,
                                         int parent_depth, host::PathRules rules) {
  if (options.stop_at_repository && parent_depth > 0)
    parent_depth = std::min(parent_depth, DepthInRepository(base, rules).value_or(0));
  std::vector<std::string> parents;
  for (std::string directory = base; parent_depth > 0 && rules.IsAbsolute(directory);
       --parent_depth) {
    std::string parent = rules.Resolve(directory, "..");
    if (parent == directory) break;
    directory = parents.emplace_back(std::move(parent));
  }
  return parents;
}

std::vector<Root> DefaultRoots(const std::string& base, const LoadOptions& options,
                               int parent_depth, const host::Environment& environment,
                               host::PathRules rules) {
  RootList roots(rules);
  roots.Add(RootKind::kProject, base);
  for (const std::string& parent : SearchedParents(base, options, parent_depth, rules)) {
    roots.Add(RootKind::kParent, parent);
  }

  const std::string& folder = options.config_namespace;
  const std::string_view home = host::HomeDirectory(environment, rules);

  if (options.search_xdg && !rules.windows) {
    if (const auto config_home = host::DirectoryIn(environment, "XDG_CONFIG_HOME", rules);
        !config_home.empty()) {
      roots.Add(RootKind::kXdg, config_home, folder);
    } else {
      roots.Add(RootKind::kXdg, home, ".config/" + folder);
    }
    const std::string_view listed = environment.Find("XDG_CONFIG_DIRS", false).value_or("");
    text::ForEachPiece(listed.empty() ? "/etc/xdg" : listed, ':',
                       [&](std::string_view each) { roots.Add(RootKind::kXdg, each, folder); });
  }
  if (options.search_user_home) {
    roots.Add(RootKind::kHome, home);
    roots.Add(RootKind::kHome, home, ".config/" + folder);
  }
  if (options.search_windows_profile) {
    const bool is_default = folder == LoadOptions{}.config_namespace;
    roots.Add(RootKind::kWindowsProfile, host::DirectoryIn(environment, "APPDATA", rules),
              is_default ? "MaxLogic" : folder);
  }
  return roots.Take();
}

}  // namespace dotenv::sources
