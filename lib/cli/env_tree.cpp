#include "cli/env_tree.hpp"

#include <limits>

#include "cli/git_index.hpp"
#include "host/directory.hpp"
#include "secrecy/names.hpp"
#include "sources/profiles.hpp"
#include "store/log.hpp"
#include "store/secret_marks.hpp"

namespace dotenv::cli {
namespace {

bool IsAtOrBelow(const std::string& path, const std::string& top) {
  return host::kNativePaths.AsPrefix(path).starts_with(host::kNativePaths.AsPrefix(top));
}

// What this user may not look at is reported when its turn comes.
bool IsToBeEntered(const std::string& path) {
  const auto info = host::Stat(path);
  const bool may_be_directory =
      info ? info->type == host::FileType::kDirectory : info.error().fault == host::Fault::kDenied;
  return may_be_directory && !host::ReadSymlink(path) && !host::IsRepositoryTop(path);
}

}  // namespace

EnvTree::EnvTree(const std::string& root, const Limits& limits) {
  const std::string top = store::CheckoutOf(root);
  const auto files = !top.empty() ? GitIndex::UnignoredEnvFiles(top, limits) : std::nullopt;
  if (files) {
    listed_top_ = top;
    for (const std::string& file : *files) {
      const std::string directory(host::kNativePaths.Parent(file));
      if (Note(file) && IsAtOrBelow(directory, root)) members.insert(directory);
    }
    return;
  }
  if (!top.empty()) {
    problems.push_back(store::AsNotice(
        {.message = "Git did not say what it ignores, so every directory was checked",
         .hint = "see that git is installed, and that git status works"}));
  }
  Walk(root);
}

const EnvTree::Directory& EnvTree::At(const std::string& path) {
  const auto [known, is_new] = directories_.try_emplace(path);
  if (is_new && (listed_top_.empty() || !IsAtOrBelow(path, listed_top_))) {
    known->second.profiles = sources::ProfilesIn(path);
    Note(host::kNativePaths.Resolve(path, ".env.example"));
  }
  return known->second;
}

void EnvTree::Walk(const std::string& root) {
  for (std::vector<std::string> pending{root}; !pending.empty();) {
    const std::string directory = std::move(pending.back());
    pending.pop_back();
    const auto listing = host::ListDirectory(directory, std::numeric_limits<std::size_t>::max(),
                                             [](std::string_view name) { return name != ".git"; });
    if (!listing) {
      problems.push_back({.file = directory,
                          .kind = ErrorKind::kWarning,
                          .message = "This directory was not checked: " + listing.error().reason,
                          .hint = "change its mode, or start below it",
                          .fatal = false});
      continue;
    }
    for (const std::string& name : listing->names) {
      std::string path = host::kNativePaths.Resolve(directory, name);
      if (Note(path)) {
        members.insert(directory);
      } else if (!listing->regular_files.contains(name) && IsToBeEntered(path)) {
        pending.push_back(std::move(path));
      }
    }
  }
}

// False unless the file is a layer or an example. Git still lists one that has been deleted.
bool EnvTree::Note(const std::string& file) {
  const std::string_view name = host::kNativePaths.FileName(file);
  const std::string_view profile = sources::ProfileOf(name);
  const bool is_plain = name == ".env" || name == ".env.local" || secrecy::IsSecretFileName(name);
  if (!is_plain && profile.empty() && name != ".env.example") return false;
  const auto info = host::Stat(file);
  if (info ? info->type == host::FileType::kDirectory : !host::ReadSymlink(file)) return false;

  Directory& directory = directories_[std::string(host::kNativePaths.Parent(file))];
  if (!profile.empty()) {
    directory.profiles.emplace(profile);
  } else {
    (is_plain ? directory.has_plain_layer : directory.has_example) = true;
  }
  return true;
}

}  // namespace dotenv::cli
