#include "eval/observation.hpp"

#include <chrono>

#include "discover/layers.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"

namespace dotenv::eval {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kMaxKeyDirectoryEntries = 100'000;

std::size_t Digest(std::string_view bytes) { return std::hash<std::string_view>()(bytes); }

// File times are as coarse as two seconds.
bool IsRecent(const host::FileInfo& info) {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  return std::chrono::nanoseconds(info.modified) > now - 3s;
}

// The times of a FIFO or device change whenever it is used.
std::optional<host::FileInfo> Comparable(std::optional<host::FileInfo> info) {
  if (!info || info->type == host::FileType::kRegular) return info;
  return host::FileInfo{.type = info->type, .id = info->id};
}

std::optional<std::size_t> DigestOfFile(const std::string& path) {
  auto file = host::InputFile::Open(path);
  if (!file || file->Info().type != host::FileType::kRegular) return std::nullopt;
  const auto bytes = file->ReadAll(std::size_t{16} << 20, host::Deadline(1s, nullptr));
  return bytes ? std::optional(Digest(*bytes)) : std::nullopt;
}

}  // namespace

std::string GenerationOf(const std::string& directory) {
  return host::ReadSymlink(host::kNativePaths.Resolve(directory, "..data")).value_or("");
}

KeyListing KeyListing::Of(const std::string& directory) {
  std::string generation = GenerationOf(directory);
  std::string real = host::kNativePaths.Resolve(directory, generation);
  auto listing = host::ListDirectory(real, kMaxKeyDirectoryEntries,
                                     [](std::string_view name) { return !name.starts_with(".."); });
  return {std::move(generation), std::move(real), std::move(listing)};
}

Observation Observation::OfFile(std::string path, std::optional<host::FileInfo> info,
                                std::optional<std::string_view> content) {
  Observation seen{Kind::kFile, std::move(path), Comparable(info)};
  if (content && info && info->type == host::FileType::kRegular) seen.digest = Digest(*content);
  return seen;
}

Observation Observation::OfListing(Kind kind, std::string path, const host::Listing& listing,
                                   std::string_view generation) {
  return {kind, std::move(path), std::nullopt,
          Digest(text::Concat({generation, "/", text::Join(listing.names, "/")}))};
}

bool Observation::Refresh() {
  if (kind != Kind::kFile) {
    const auto before = digest;
    if (kind == Kind::kSecretNames) {
      *this = OfListing(kind, path, discover::FindSecretFiles(path));
    } else {
      const KeyListing keys = KeyListing::Of(path);
      *this = OfListing(kind, path, keys.listing.value_or(host::Listing{}), keys.generation);
    }
    return digest != before;
  }

  const auto status = host::Stat(path);
  const auto new_info = Comparable(status ? std::optional(*status) : std::nullopt);
  const bool regular = new_info && new_info->type == host::FileType::kRegular;
  const bool recent = regular && IsRecent(*new_info);
  const auto new_digest = regular && (recent || digest) ? DigestOfFile(path) : std::nullopt;
  const bool changed = new_info != info || (digest && new_digest && digest != new_digest);
  info = new_info;
  digest = recent ? new_digest : std::nullopt;
  return changed;
}

}  // namespace dotenv::eval
