#include "cli/git_index.hpp"

#include "host/command.hpp"
#include "host/directory.hpp"
#include "sources/roots.hpp"
#include "text/chars.hpp"

namespace dotenv::cli {
namespace {

std::optional<std::string> RunGit(std::string directory, const std::string& command,
                                  std::size_t max_output, const Limits& limits) {
  const host::DirectoryScope in_directory(directory);
  const host::Environment variables = host::Environment::OfProcess();
  host::CommandResult result = host::RunCommand({.text = command,
                                                 .environment = &variables,
                                                 .loaded = {},
                                                 .max_output = max_output,
                                                 .discard_stderr = true},
                                                host::Deadline(limits.command_timeout));
  if (result.end != host::CommandResult::End::kExited || result.code != 0) return std::nullopt;
  return std::move(result.text);
}

}  // namespace

GitIndex GitIndex::Of(const std::string& directory, const Limits& limits) {
  const auto parents = sources::ParentsInRepository(directory, host::kValuePaths);
  if (!parents) return {};
  GitIndex index;
  index.limits_ = limits;
  index.top = parents->empty() ? directory : parents->back();
  // A hook's variables name the index from the top, so git runs there.
  const auto listing = RunGit(index.top, "git ls-files --stage -z", limits.max_total_size, limits);
  index.is_listed = listing.has_value();
  // Each is "MODE BLOB STAGE", a tab and the path.
  text::ForEachPiece(listing.value_or(""), '\0', [&](std::string_view entry) {
    const std::size_t blob = entry.find(' ') + 1;
    const std::size_t tab = entry.find('\t');
    const bool is_file = entry.starts_with("100");
    if ((!is_file && !entry.starts_with("120")) || tab == text::kNpos) return;
    index.blobs.emplace(
        host::kNativePaths.Resolve(index.top, entry.substr(tab + 1)),
        is_file ? text::Slice(entry, blob, text::SkipWhile(entry, blob, text::IsAlnum)) : "");
  });
  return index;
}

std::optional<std::vector<std::string>> GitIndex::UnignoredEnvFiles(const std::string& top,
                                                                    const Limits& limits) {
  const auto listing =
      RunGit(top, R"(git ls-files -z --cached --others --exclude-standard -- "*.env*")",
             limits.max_total_size, limits);
  if (!listing) return std::nullopt;
  std::vector<std::string> paths;
  text::ForEachPiece(*listing, '\0', [&](std::string_view path) {
    if (!path.empty()) paths.push_back(host::kNativePaths.Resolve(top, path));
  });
  return paths;
}

std::optional<std::string> GitIndex::Read(const std::string& blob) const {
  return RunGit(top, "git cat-file blob " + blob, limits_.max_file_size, limits_);
}

bool GitIndex::IgnoresDotEnvIn(const std::string& directory) const {
  return RunGit(directory, "git check-ignore -q .env", limits_.max_command_output, limits_)
      .has_value();
}

}  // namespace dotenv::cli
