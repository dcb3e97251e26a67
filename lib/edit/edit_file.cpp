#include "edit/edit_file.hpp"

#include "base/failure.hpp"
#include "base/limits.hpp"
#include "base/wipe.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "secrecy/names.hpp"
#include "sources/standalone_file.hpp"
#include "text/chars.hpp"

namespace dotenv::edit {
namespace {

using host::kNativePaths;

tl::unexpected<LoadError> CannotWrite(const std::string& path, const host::Failure& failure) {
  return base::FailWith({.file = path,
                         .kind = ErrorKind::kIo,
                         .message = text::Concat({"Cannot write ", path, ": ", failure.reason}),
                         .hint = failure.fault == host::Fault::kDamaged
                                     ? "the file may be damaged; copy its old content back"
                                     : "the file is as it was; check the free space, and that this "
                                       "user may write both the file and its directory"});
}

}  // namespace

tl::expected<LockedFile, LoadError> LockedFile::Open(const std::filesystem::path& file,
                                                     const Limits& limits, Creation creation,
                                                     const LockedFile* held) {
  const std::string path = host::Absolute(host::ToUtf8(file)).value_or(host::ToUtf8(file));
  const auto target = host::FinalTarget(path);
  if (!target) return CannotWrite(path, target.error());
  auto editor = host::FileEditor::Lock(*target, held != nullptr ? &held->editor_ : nullptr);
  if (!editor) return CannotWrite(path, editor.error());

  const auto info = host::Stat(*target);
  if (info && info->type != host::FileType::kRegular)
    return CannotWrite(path, {host::Fault::kOther, "it is not a regular file"});
  LockedFile locked(path, *target, std::move(*editor));
  locked.max_size_ = limits.max_file_size;
  locked.creation_ = creation;
  locked.existed_ = info.has_value();
  if (info || info.error().fault != host::Fault::kMissing || !creation.allowed) {
    auto input = sources::ReadWholeFile(host::FromUtf8(*target), limits);
    if (!input) return tl::make_unexpected(std::move(input.error()));
    locked.old_bytes_ = std::move(input->bytes);
  }
  return locked;
}

LockedFile::~LockedFile() {
  base::Wipe(old_bytes_);
  base::Wipe(new_bytes_);
}

tl::expected<bool, LoadError> LockedFile::Write(std::string bytes) {
  new_bytes_ = std::move(bytes);
  if (new_bytes_ == old_bytes_) return false;
  if (new_bytes_.size() > max_size_) {
    return base::FailWith(base::LimitError("The edit would make " + path_ + " larger than",
                                           std::to_string(max_size_) + " bytes", "max_file_size",
                                           "keep a large value in a key directory"));
  }
  const bool is_secret = creation_.is_secret ||
                         secrecy::IsSecretFileName(kNativePaths.FileName(path_)) ||
                         secrecy::IsSecretFileName(kNativePaths.FileName(target_));
  if (existed_ && creation_.even_if_it_exists) {
    const auto closed = host::MakePrivate(target_);
    if (!closed) return CannotWrite(path_, closed.error());
  }
  const auto written = editor_.Replace(old_bytes_, new_bytes_, is_secret);
  if (written) return true;
  is_damaged_ = written.error().fault == host::Fault::kDamaged;
  return CannotWrite(path_, written.error());
}

bool LockedFile::Undo() const {
  return (existed_ ? editor_.Replace(new_bytes_, old_bytes_, true) : editor_.Remove()).has_value();
}

tl::expected<bool, LoadError> EditFile(const std::filesystem::path& file,
                                       const EditOptions& options, Creation creation,
                                       const std::function<Draft::Bytes(const Draft&)>& change) {
  auto locked = LockedFile::Open(file, options.limits, creation);
  if (!locked) return tl::make_unexpected(std::move(locked.error()));
  return Draft::Open(locked->Path(), locked->OldBytes(), options)
      .and_then(change)
      .and_then([&](std::string bytes) { return locked->Write(std::move(bytes)); });
}

}  // namespace dotenv::edit
