#include "host/file.hpp"

#include <algorithm>
#include <thread>

namespace dotenv::host {

Result<InputFile> InputFile::Adopt(std::intptr_t handle) {
  InputFile file(handle);
  auto info = file.Describe();
  if (!info) return tl::make_unexpected(std::move(info.error()));
  file.info_ = *info;
  return file;
}

Result<std::string> InputFile::ReadToEnd(std::size_t max_size, const Deadline& deadline) {
  const bool regular = info_.type == FileType::kRegular;
  if (regular && info_.size > max_size) return tl::make_unexpected(Failure{Fault::kTooLarge});

  // Asking for one byte more than the file has shows its end without a second read.
  std::string bytes(regular ? static_cast<std::size_t>(info_.size) + 1 : 4096, '\0');
  std::size_t size = 0;
  bool awaits_writer = false;
  while (true) {
    const auto count = ReadSome(bytes.data() + size, bytes.size() - size, deadline);
    if (!count) return tl::make_unexpected(count.error());
    size += *count;
    if (size > max_size) return tl::make_unexpected(Failure{Fault::kTooLarge});
    awaits_writer = size == 0 && !regular && (awaits_writer || MayAwaitWriter());
    if (awaits_writer) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      continue;
    }
    if (*count == 0 || (regular && size == info_.size)) break;
    if (size == bytes.size()) bytes.resize(std::min(size * 2 + 4096, max_size + 1));
  }
  bytes.resize(size);
  return bytes;
}

Result<std::string> InputFile::ReadAll(std::size_t max_size, const Deadline& deadline) {
  for (int attempt = 0; attempt < 8; ++attempt) {
    auto bytes = ReadToEnd(max_size, deadline);
    if (!bytes || info_.type != FileType::kRegular || bytes->size() == info_.size) return bytes;
    // Files under /proc and /sys misreport their size, but their details do not change.
    const auto now = Describe();
    if (!now || *now == info_) return bytes;
    info_ = *now;
    if (!Rewind()) break;
  }
  return tl::make_unexpected(Failure{Fault::kOther, "it kept changing while it was read"});
}

}  // namespace dotenv::host
