#include "host/directory.hpp"

#include <algorithm>
#include <boost/filesystem/directory.hpp>
#include <boost/filesystem/operations.hpp>

#include "host/path.hpp"

namespace dotenv::host {
namespace {

namespace fs = boost::filesystem;
using boost::system::error_code;

fs::path ToPath(const std::string& path) { return FromUtf8(path).native(); }
std::string ToText(const fs::path& path) { return NativeToUtf8(path.native()); }

tl::unexpected<Failure> Failed(const error_code& error) {
  const bool missing = error == boost::system::errc::no_such_file_or_directory;
  return tl::make_unexpected(Failure{missing ? Fault::kMissing : Fault::kOther, error.message()});
}

Result<std::string> TextOrFailure(const fs::path& path, const error_code& error) {
  if (error) return Failed(error);
  return ToText(path);
}

}  // namespace

Result<std::string> WorkingDirectory() {
  error_code error;
  return TextOrFailure(fs::current_path(error), error);
}

Result<std::string> Absolute(std::string_view path) {
  if (kNativePaths.IsAbsolute(path)) return kNativePaths.Resolve("", path);
  const auto base = WorkingDirectory();
  if (!base) {
    return tl::make_unexpected(
        Failure{Fault::kOther, "the working directory is gone (" + base.error().reason + ")"});
  }
  return kNativePaths.Resolve(*base, path);
}

Result<std::string> Canonical(const std::string& path) {
  error_code error;
  return TextOrFailure(fs::canonical(ToPath(path), error), error);
}

std::optional<std::string> ReadSymlink(const std::string& path) {
  error_code error;
  const fs::path target = fs::read_symlink(ToPath(path), error);
  if (error || target.empty()) return std::nullopt;
  return ToText(target);
}

Result<std::string> TemporaryDirectory() {
  error_code error;
  return TextOrFailure(fs::temp_directory_path(error), error);
}

Result<Listing> ListDirectory(const std::string& path, std::size_t max_entries,
                              bool (*wanted)(std::string_view name)) {
  Listing listing;
  error_code error;
  fs::directory_iterator entry(ToPath(path), error);
  for (std::size_t seen = 0; !error && entry != fs::directory_iterator(); entry.increment(error)) {
    if (++seen > max_entries) {
      listing.complete = false;
      break;
    }
    std::string name = ToText(entry->path().filename());
    if (wanted(name)) listing.names.push_back(std::move(name));
  }
  if (error) return Failed(error);
  std::sort(listing.names.begin(), listing.names.end());
  return listing;
}

}  // namespace dotenv::host
