#include "dotenv/config_expression.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"

namespace dotenv::config {
namespace {

using host::kNativePaths;

// The first of the variables that is set and not empty.
std::string FirstOf(const Platform& platform, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    std::string value = platform.Env(name).value_or(std::nullopt).value_or("");
    if (!value.empty()) return value;
  }
  return "";
}

}  // namespace

Platform::~Platform() = default;

std::string Platform::JoinPath(const std::vector<std::string>& segments) const {
  std::vector<std::string_view> parts(segments.begin(), segments.end());
  std::erase(parts, "");
  const std::string joined = text::Join(parts, "/");
  std::string path;
  for (std::size_t pos = 0; pos < joined.size();) {
    const char c = joined[pos++];
    path += c;
    if (c == ':' || text::At(joined, pos) != '/') continue;
    path += '/';
    pos = text::SkipWhile(joined, pos, [](char each) { return each == '/'; });
  }
  return path;
}

HostPlatform::HostPlatform(const Settings& settings, const std::filesystem::path& out_dir)
    : settings_(settings), out_dir_(".") {
  const std::string given = host::ToUtf8(out_dir);
  if (!given.empty()) out_dir_ = host::Absolute(given, host::kValuePaths).value_or(given);
}

tl::expected<std::optional<std::string>, std::string> HostPlatform::Env(
    std::string_view name) const {
  auto found = settings_.FindSetting(name);
  if (!found) return tl::make_unexpected(std::move(found.error().message));
  return *found ? std::optional(std::move((*found)->text)) : std::nullopt;
}

Platform::Directory HostPlatform::OutDir() const {
  const std::string chosen = FirstOf(*this, {"SHOVEL_OUTDIR"});
  return chosen.empty() ? out_dir_ : chosen;
}

Platform::Directory HostPlatform::TmpDir() const {
  std::string path = kNativePaths.windows ? FirstOf(*this, {"TEMP", "TMP"})
                                          : FirstOf(*this, {"TMPDIR", "TMP", "TEMP"});
  if (path.empty()) {
    const auto system = host::TemporaryDirectory();
    if (!system) return tl::make_unexpected(system.error().reason);
    path = *system;
  }
  if (path.size() > kNativePaths.RootSize(path) && kNativePaths.IsSeparator(path.back()))
    path.pop_back();
  return path;
}

Platform::Directory HostPlatform::HomeDir() const {
  const std::string_view name = kNativePaths.windows ? "USERPROFILE" : "HOME";
  std::string path = FirstOf(*this, {name, "HOME"});
  if (path.empty()) return tl::make_unexpected(text::Concat({name, " is not set"}));
  return path;
}

}  // namespace dotenv::config
