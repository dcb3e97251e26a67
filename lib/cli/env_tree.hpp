#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "dotenv/options.hpp"

namespace dotenv::cli {

/// Where a directory tree has layers and examples. What git ignores, nested repositories and
/// symlinks to directories are left out.
class EnvTree {
 public:
  struct Directory {
    std::set<std::string> profiles{};
    bool has_plain_layer = false;  ///< one that is no profile's
    bool has_example = false;
  };

  /// `root` is absolute and has no symlink.
  EnvTree(const std::string& root, const Limits& limits);

  /// What any directory has, in the tree or outside it.
  const Directory& At(const std::string& path);

  std::set<std::string> members;  ///< the directories in the tree that have something
  std::vector<Error> problems;

 private:
  void Walk(const std::string& root);
  bool Note(const std::string& file);

  std::string listed_top_;  // of the repository, if git has listed its files
  std::map<std::string, Directory> directories_;
};

}  // namespace dotenv::cli
