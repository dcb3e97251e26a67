#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dotenv/options.hpp"

namespace dotenv::cli {

/// What the next commit of a repository would have, as the `git` program says. No name of a file
/// goes through the shell.
class GitIndex {
 public:
  /// For the repository that holds this absolute directory. With none, it is empty.
  static GitIndex Of(const std::string& directory, const Limits& limits);

  /// The absolute paths of the files with `.env` in their names that git has, or does not ignore,
  /// in the repository whose top this is. It is nothing if git fails.
  static std::optional<std::vector<std::string>> UnignoredEnvFiles(const std::string& top,
                                                                   const Limits& limits);

  /// Nothing if git fails, or the blob is too large.
  std::optional<std::string> Read(const std::string& blob) const;
  /// Whether git ignores the file `.env` in this directory.
  bool IgnoresDotEnvIn(const std::string& directory) const;

  std::string top;
  bool is_listed = false;  ///< git did its work
  /// By their absolute paths. That of a symlink is empty.
  std::map<std::string, std::string> blobs;

 private:
  Limits limits_;
};

}  // namespace dotenv::cli
