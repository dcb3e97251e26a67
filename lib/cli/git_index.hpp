#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dotenv/options.hpp"

namespace dotenv::cli {

/// What the next commit of a repository would have, as the `git` program says. No name of a file
/// goes through the shell.
class GitIndex {
 public:
  struct File {
    std::string path;  ///< absolute
    std::string blob;
  };

  /// For the repository that holds this absolute directory. Nothing if there is none.
  static std::optional<GitIndex> Of(const std::string& directory, const Limits& limits);

  /// Nothing if git fails, or the file is too large.
  std::optional<std::string> Read(const File& file) const;
  /// Whether git ignores the file `.env` in this directory.
  bool IgnoresDotEnvIn(const std::string& directory) const;

  std::string top;
  /// The regular files, or nothing if git did not list them.
  std::optional<std::vector<File>> files;

 private:
  std::optional<std::string> Run(std::string directory, const std::string& command,
                                 std::size_t max_output) const;

  Limits limits_;
};

}  // namespace dotenv::cli
