#include "edit/edit_file.hpp"

#include "base/failure.hpp"
#include "base/limits.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "host/replace.hpp"
#include "secrecy/ledger.hpp"
#include "secrecy/names.hpp"
#include "sources/whole_file.hpp"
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

tl::expected<bool, LoadError> edit::EditFile(
    const std::filesystem::path& file, const EditOptions& options, Creation creation,
    const std::function<Draft::Bytes(const Draft&)>& change) {
  const std::string path = host::Absolute(host::ToUtf8(file)).value_or(host::ToUtf8(file));
  const auto target = host::FinalTarget(path);
  if (!target) return CannotWrite(path, target.error());
  const auto editor = host::FileEditor::Lock(*target);
  if (!editor) return CannotWrite(path, editor.error());

  const auto info = host::Stat(*target);
  if (info && info->type != host::FileType::kRegular)
    return CannotWrite(path, {host::Fault::kOther, "it is not a regular file"});
  std::string old_bytes;
  if (info || info.error().fault != host::Fault::kMissing || !creation.allowed) {
    auto input = sources::ReadWholeFile(host::FromUtf8(*target), options.limits);
    if (!input) return tl::make_unexpected(std::move(input.error()));
    old_bytes = std::move(input->bytes);
  }

  const auto bytes = edit::Draft::Open(path, old_bytes, options).and_then(change);
  if (!bytes) return tl::make_unexpected(bytes.error());
  if (*bytes == old_bytes) return false;
  if (bytes->size() > options.limits.max_file_size) {
    return base::FailWith(base::LimitError("The edit would make " + path + " larger than",
                                           std::to_string(options.limits.max_file_size) + " bytes",
                                           "max_file_size",
                                           "keep a large value in a key directory"));
  }
  const bool is_secret = creation.is_secret ||
                         secrecy::IsSecretFileName(kNativePaths.FileName(path)) ||
                         secrecy::IsSecretFileName(kNativePaths.FileName(*target));
  const auto written = editor->Replace(old_bytes, *bytes, is_secret);
  if (!written) return CannotWrite(path, written.error());
  return true;
}

tl::expected<void, LoadError> SetValue(const std::filesystem::path& file, std::string_view key,
                                       std::string_view value, const EditOptions& options) {
  const bool is_secret = options.secret || secrecy::Ledger().HidesValue(key, value);
  auto edited = edit::EditFile(file, options, {true, is_secret},
                               [&](const edit::Draft& draft) { return draft.Set(key, value); });
  if (!edited) return tl::make_unexpected(std::move(edited.error()));
  return {};
}

tl::expected<bool, LoadError> UnsetValue(const std::filesystem::path& file, std::string_view key,
                                         const EditOptions& options) {
  return edit::EditFile(file, options, {},
                        [&](const edit::Draft& draft) { return draft.Unset(key); });
}

}  // namespace dotenv
