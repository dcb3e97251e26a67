#include "dotenv/report.hpp"
#include "host/directory.hpp"
#include "host/environment.hpp"

namespace dotenv {

// Within a workspace the outermost checkout counts, because the inner ones are its submodules.
std::filesystem::path RepositoryRoot(const std::filesystem::path& directory) {
  using host::kNativePaths;
  const host::Environment variables = host::Environment::OfProcess();
  std::string workspace(host::DirectoryIn(variables, "GITHUB_WORKSPACE", kNativePaths));
  if (workspace.empty()) workspace = host::DirectoryIn(variables, "CI_PROJECT_DIR", kNativePaths);
  std::string nearest;
  std::string outermost;
  std::string current =
      host::Absolute(directory.empty() ? "." : host::ToUtf8(directory)).value_or("");
  while (!current.empty()) {
    if (host::IsRepositoryTop(current)) {
      if (nearest.empty()) nearest = current;
      outermost = current;
    }
    if (!workspace.empty() && host::IsSameFile(current, workspace))
      return host::FromUtf8(outermost.empty() ? current : outermost);
    const std::size_t parent_size = kNativePaths.Parent(current).size();
    current.resize(parent_size < current.size() ? parent_size : 0);
  }
  return host::FromUtf8(nearest);
}

}  // namespace dotenv
