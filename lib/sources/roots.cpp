#include "sources/roots.hpp"

#include <algorithm>

#include "host/directory.hpp"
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

// Adds the parents of `directory` until `is_top` accepts one, or `directory` itself. Returns false
// if there are no more before that.
template <typename IsTop>
bool WalkUp(std::string directory, host::PathRules rules, std::vector<std::string>& parents,
            IsTop is_top) {
  while (rules.IsAbsolute(directory)) {
    if (is_top(directory)) return true;
    std::string parent = rules.Resolve(directory, "..");
    if (parent == directory) break;
    directory = parents.emplace_back(std::move(parent));
  }
  return false;
}

}  // namespace

std::optional<std::vector<std::string>> ParentsInRepository(const std::string& base,
                                                            host::PathRules rules) {
  std::vector<std::string> parents;
  const bool is_in_one = WalkUp(base, rules, parents, [&](const std::string& directory) {
    return host::IsRepositoryTop(directory, rules);
  });
  return is_in_one ? std::optional(std::move(parents)) : std::nullopt;
}

std::vector<std::string> SearchedParents(const std::string& base, const LoadOptions& options,
                                         int parent_depth, host::PathRules rules) {
  const auto most = static_cast<std::size_t>(std::max(parent_depth, 0));
  std::vector<std::string> parents;
  if (options.stop_at_repository && most > 0) {
    parents = ParentsInRepository(base, rules).value_or(parents);
    parents.resize(std::min(parents.size(), most));
  } else {
    WalkUp(base, rules, parents, [&](const std::string&) { return parents.size() == most; });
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
