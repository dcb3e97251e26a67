#include "watch/observation.hpp"

#include <chrono>
#include <utility>

#include "base/wipe.hpp"

namespace dotenv::watch {
namespace {

using namespace std::chrono_literals;
using sources::Digest;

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

bool IsRegular(const std::optional<host::FileInfo>& info) {
  return info && info->type == host::FileType::kRegular;
}

}  // namespace

Observation::Observation(sources::Dependency dependency) : last_(std::move(dependency)) {
  last_.info = Comparable(last_.info);
  const auto source = std::exchange(last_.source, {}).lock();
  if (IsRegular(last_.info)) digest_ = source ? Digest(source->text) : last_.digest;
}

bool Observation::Refresh() {
  if (last_.list != nullptr) {
    const std::string before = std::exchange(last_.listing, last_.list(last_.path));
    return last_.listing != before;
  }
  const auto status = host::Stat(last_.path);
  const auto info = Comparable(status ? std::optional(*status) : std::nullopt);
  const bool recent = IsRegular(info) && IsRecent(*info);
  const auto digest = IsRegular(info) && (recent || digest_) ? DigestNow() : std::nullopt;
  const bool changed = info != last_.info || (digest_ && digest && digest_ != digest);
  last_.info = info;
  digest_ = recent ? digest : std::nullopt;
  return changed;
}

std::optional<std::size_t> Observation::DigestNow() const {
  auto file = host::InputFile::Open(last_.path);
  if (!file || !IsRegular(file->Info())) return std::nullopt;
  auto bytes = file->ReadAll(std::size_t{16} << 20, host::Deadline(1s));
  if (!bytes) return std::nullopt;
  // It may be a key file.
  const base::ScopedWipe wipe(*bytes);
  if (last_.rules != nullptr) syntax::PrepareText(*bytes, last_.encoding, *last_.rules);
  return Digest(*bytes);
}

}  // namespace dotenv::watch
