#include "host/directory.hpp"

#include <boost/filesystem/directory.hpp>
#include <boost/filesystem/operations.hpp>
#include <set>
#include <utility>

namespace dotenv::host {
namespace {

namespace fs = boost::filesystem;
using boost::system::error_code;

fs::path ToPath(const std::string& path) { return FromUtf8(path).native(); }
std::string ToText(const fs::path& path) { return NativeToUtf8(path.native()); }

tl::unexpected<Failure> Failed(const error_code& error) {
  using boost::system::errc::no_such_file_or_directory;
  using boost::system::errc::permission_denied;
  const Fault fault = error == no_such_file_or_directory ? Fault::kMissing
                      : error == permission_denied       ? Fault::kDenied
                                                         : Fault::kOther;
  return tl::make_unexpected(Failure{fault, error.message()});
}

Result<std::string> TextOrFailure(const fs::path& path, const error_code& error) {
  if (error) return Failed(error);
  return ToText(path);
}

thread_local std::string* scoped_directory = nullptr;

Result<std::string> ProcessDirectory() {
  error_code error;
  return TextOrFailure(fs::current_path(error), error);
}

Result<Listing> List(const std::string& path, std::size_t max_entries,
                     bool (*wanted)(std::string_view name)) {
  Listing listing;
  std::set<std::string> names;
  error_code error;
  fs::directory_iterator entry(ToPath(kNativePaths.ForSystem(path)), error);
  for (std::size_t seen = 0; !error && entry != fs::directory_iterator(); entry.increment(error)) {
    if (++seen > max_entries) {
      listing.complete = false;
      break;
    }
    std::string name = ToText(entry->path().filename());
    if (!wanted(name)) continue;
    // Most file systems give the type with the name.
    if (error_code unknown; fs::is_regular_file(entry->symlink_status(unknown)))
      listing.regular_files.insert(name);
    names.insert(std::move(name));
  }
  if (error) return Failed(error);
  listing.names = {names.begin(), names.end()};
  return listing;
}

bool NameWithoutLink(std::string& directory) {
  auto target = FinalTarget(directory);
  if (target) directory = std::move(*target);
  return target.has_value();
}

bool HasParent(const std::string& directory) {
  return directory.size() < kLongestPath && Stat(directory + "/..");
}

bool MayLeaveForFile(std::string& directory) {
  return HasParent(directory) && NameWithoutLink(directory);
}

bool MayLeaveForValue(std::string& directory) {
  const bool is_link = directory.size() < kLongestPath && ReadSymlink(directory);
  return !is_link || !HasParent(directory) || NameWithoutLink(directory);
}

}  // namespace

// Windows itself reads `..` as text.
constinit const PathRules kFilePaths{kNativePaths.windows,
                                     kNativePaths.windows ? nullptr : MayLeaveForFile};
constinit const PathRules kValuePaths{kNativePaths.windows,
                                      kNativePaths.windows ? nullptr : MayLeaveForValue};

DirectoryScope::DirectoryScope(std::string& directory)
    : outer_(std::exchange(scoped_directory, &directory)) {}
DirectoryScope::~DirectoryScope() { scoped_directory = outer_; }

Result<std::string> WorkingDirectory() {
  if (scoped_directory != nullptr && !scoped_directory->empty()) return *scoped_directory;
  auto directory = ProcessDirectory();
  if (directory && scoped_directory != nullptr) *scoped_directory = *directory;
  return directory;
}

std::string DirectoryForChild() {
  if (scoped_directory == nullptr) return "";
  const auto wanted = WorkingDirectory();
  return wanted && ProcessDirectory().value_or("") != *wanted ? *wanted : "";
}

Result<std::string> Absolute(std::string_view path, const PathRules& rules) {
  if (rules.IsAbsolute(path)) return rules.Resolve("", path);
  const auto base = WorkingDirectory();
  if (!base) {
    return tl::make_unexpected(
        Failure{Fault::kOther, "the working directory is gone (" + base.error().reason + ")"});
  }
  return rules.Resolve(*base, path);
}

std::optional<std::string> FromWorkingDirectory(const std::string& path) {
  const auto directory = ProcessDirectory();
  if (!directory || !kNativePaths.IsAbsolute(path)) return std::nullopt;
  const auto relative = FromUtf8(path).lexically_relative(FromUtf8(*directory));
  return relative.empty() ? std::nullopt : std::optional(ToUtf8(relative));
}

Result<std::string> Canonical(const std::string& path) {
  error_code error;
  // On Windows, Boost 1.74 writes the root with the other separator.
  return TextOrFailure(fs::canonical(ToPath(path), error).make_preferred(), error);
}

std::optional<std::string> ReadSymlink(const std::string& path) {
  if (kNativePaths.IsNamedPipe(path)) return std::nullopt;
  auto target = RetryRelativeIfDenied(path, [](const std::string& route) {
    error_code error;
    const fs::path link = fs::read_symlink(ToPath(kNativePaths.ForSystem(route)), error);
    // Nearly every name is no link, and that needs no message.
    return error == boost::system::errc::invalid_argument ? "" : TextOrFailure(link, error);
  });
  return target && !target->empty() ? std::optional(std::move(*target)) : std::nullopt;
}

Result<std::string> FinalTarget(std::string path) {
  for (int links = 0; links < kMostSymlinks; ++links) {
    const auto target = ReadSymlink(path);
    if (!target) return path;
    const std::string directory(kNativePaths.Parent(path));
    path = kFilePaths.Resolve(Canonical(directory).value_or(directory), *target);
  }
  return tl::make_unexpected(Failure{Fault::kOther, "too many levels of symbolic links"});
}

Result<std::string> TemporaryDirectory() {
  error_code error;
  return TextOrFailure(fs::temp_directory_path(error), error);
}

Result<Listing> ListDirectory(const std::string& path, std::size_t max_entries,
                              bool (*wanted)(std::string_view name)) {
  return RetryRelativeIfDenied(
      path, [&](const std::string& route) { return List(route, max_entries, wanted); });
}

}  // namespace dotenv::host
