#include "edit/edit_file.hpp"

#include "base/failure.hpp"
#include "base/limits.hpp"
#include "base/wipe.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "host/replace.hpp"
#include "secrecy/names.hpp"
#include "sources/standalone_file.hpp"
#include "text/chars.hpp"

namespace dotenv {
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

tl::expected<bool, LoadError> edit::RewriteFile(
    const std::filesystem::path& file, const Limits& limits, Creation creation,
    const std::function<Draft::Bytes(const std::string& path, const std::string& bytes)>& change) {
  const std::string path = host::Absolute(host::ToUtf8(file)).value_or(host::ToUtf8(file));
  const auto target = host::FinalTarget(path);
  if (!target) return CannotWrite(path, target.error());
  const auto editor = host::FileEditor::Lock(*target);
  if (!editor) return CannotWrite(path, editor.error());

  const auto info = host::Stat(*target);
  if (info && info->type != host::FileType::kRegular)
    return CannotWrite(path, {host::Fault::kOther, "it is not a regular file"});
  std::string old_bytes;
  const base::ScopedWipe wipe_old(old_bytes);
  if (info || info.error().fault != host::Fault::kMissing || !creation.allowed) {
    auto input = sources::ReadWholeFile(host::FromUtf8(*target), limits);
    if (!input) return tl::make_unexpected(std::move(input.error()));
    old_bytes = std::move(input->bytes);
  }

  auto bytes = change(path, old_bytes);
  if (!bytes) return tl::make_unexpected(bytes.error());
  const base::ScopedWipe wipe_new(*bytes);
  if (*bytes == old_bytes) return false;
  if (bytes->size() > limits.max_file_size) {
    return base::FailWith(base::LimitError("The edit would make " + path + " larger than",
                                           std::to_string(limits.max_file_size) + " bytes",
                                           "max_file_size",
                                           "keep a large value in a key directory"));
  }
  const bool is_secret = creation.is_secret ||
                         secrecy::IsSecretFileName(kNativePaths.FileName(path)) ||
                         secrecy::IsSecretFileName(kNativePaths.FileName(*target));
  if (info && creation.even_if_it_exists) {
    const auto closed = host::MakePrivate(*target);
    if (!closed) return CannotWrite(path, closed.error());
  }
  const auto written = editor->Replace(old_bytes, *bytes, is_secret);
  if (!written) return CannotWrite(path, written.error());
  return true;
}

tl::expected<bool, LoadError> edit::EditFile(
    const std::filesystem::path& file, const EditOptions& options, Creation creation,
    const std::function<Draft::Bytes(const Draft&)>& change) {
  return RewriteFile(file, options.limits, creation,
                     [&](const std::string& path, const std::string& bytes) {
                       return Draft::Open(path, bytes, options).and_then(change);
                     });
}

}  // namespace dotenv
