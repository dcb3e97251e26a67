#include "sources/file_reader.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "secrecy/names.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::sources {
namespace {

using Role = FileRequest::Role;
using host::kNativePaths;
using text::Concat;

std::optional<Error> CheckTrust(const FileRequest& request, const host::FileInfo& info) {
  if (!request.trusted_owner) return std::nullopt;
  const auto trusted = [&](std::uint32_t owner) {
    return owner == 0 || owner == *request.trusted_owner || owner == host::CurrentUser();
  };
  const bool world_writable = (info.mode & 02) != 0;
  // Whoever owns a symlink chooses the file.
  if (!world_writable && trusted(info.owner) &&
      trusted(host::EntryOwner(request.path).value_or(0))) {
    return std::nullopt;
  }
  return Error{.kind = ErrorKind::kSecurity,
               .message = Concat({"Ignored ", request.path, " in a parent directory: ",
                                  world_writable ? "anyone may write it" : "another user owns it"}),
               .hint = "change its mode or owner, or set trust_parent_files",
               .fatal = false};
}

std::optional<Error> CheckPrivate(const FileRequest& request, const host::InputFile& file) {
  if (file.IsPrivate()) return std::nullopt;
  return Error{.kind = ErrorKind::kSecurity,
               .message = "Secret file " + request.path + " is open to others" +
                          ((file.Info().mode & 077) != 0 ? "; its mode must be 600"
                                                         : " through its access list"),
               .hint = "run " + file.CommandToMakePrivate() + " on it"};
}

bool IsInUnsearchableRoot(const FileRequest& request) {
  if (request.role != Role::kLayer) return false;
  const auto itself = host::Stat(Concat({kNativePaths.Parent(request.path), "/."}));
  return !itself && itself.error().fault == host::Fault::kDenied;
}

constexpr const char* kHintForParent =
    "change its mode if it is meant for this program, or lower parent_depth";

Error DeniedInParent(const std::string& path) {
  return {
      .kind = ErrorKind::kWarning,
      .message = Concat({"Ignored ", path, " in a parent directory: this user may not read it"}),
      .hint = kHintForParent,
      .fatal = false};
}

}  // namespace

Error DescribeReadFailure(const std::string& path, const host::Failure& failure,
                          const Limits& limits) {
  Error error;
  if (failure.fault == host::Fault::kTooLarge) {
    error = base::LimitError("File " + path + " is larger than",
                             text::Counted(limits.max_file_size, "byte"), "max_file_size",
                             "check that this is the right file");
  } else if (failure.fault == host::Fault::kTimedOut) {
    error = base::LimitError("Reading " + path + " took longer than",
                             std::to_string(limits.fifo_timeout.count()) + " ms", "fifo_timeout",
                             "start the program that writes to it");
  } else if (failure.fault == host::Fault::kMissing || failure.fault == host::Fault::kDangling) {
    error = {.kind = ErrorKind::kIo,
             .message = "File not found: " + path,
             .hint = failure.fault == host::Fault::kMissing ? "check the path"
                                                            : "it is a symlink; check its target"};
  } else {
    error = {.kind = ErrorKind::kIo,
             .message = Concat({"Cannot read ", path, ": ", failure.reason}),
             .hint = "check that it is a file that this user may read"};
  }
  error.file = path;
  return error;
}

FileOutcome FileReader::Read(const FileRequest& request) {
  load_.log.Trace(TraceKind::kConsidered, request.path);
  if (load_.context.Spares(request.path)) return {};
  bool secret = false;
  auto file = Open(request, secret);
  if (!file) return {ReportUnopened(request, file.error())};
  auto content = Admit(request, *file, secret);
  if (!content) {
    Refuse(request, TraceKind::kIgnored, std::move(content.error()));
    return {file->Info()};
  }
  load_.log.Trace(TraceKind::kLoaded, request.path);
  return {file->Info(), std::move(*content)};
}

host::Result<host::InputFile> FileReader::Open(const FileRequest& request, bool& secret) {
  if (request.role == Role::kStandardInput) return host::InputFile::StandardInput();
  const std::string& path = request.real_path.empty() ? request.path : request.real_path;
  const auto is_secret = [&](std::string_view file) {
    return !request.HoldsOneValue() && secrecy::IsSecretFileName(kNativePaths.FileName(file));
  };
  secret = is_secret(path);
  if (links_.IsUnused()) {
    if (auto first = host::InputFile::Open(path, host::Symlinks::kReport)) {
      links_.PinLater(path, first->Info());
      return first;
    }
  }
  links_.Pin(kNativePaths.Parent(path));
  auto file = host::InputFile::Open(path, host::Symlinks::kReport);
  if (file || file.error().fault != host::Fault::kSymlink) return file;

  links_.Pin(path);
  secret = secret || is_secret(host::FinalTarget(path).value_or(""));
  file = host::InputFile::Open(path);
  if (!file && file.error().fault == host::Fault::kMissing)
    file.error().fault = host::Fault::kDangling;
  return file;
}

tl::expected<FileContent, std::optional<Error>> FileReader::Admit(const FileRequest& request,
                                                                  host::InputFile& file,
                                                                  bool secret) {
  const host::FileInfo info = file.Info();
  if (info.type == host::FileType::kDirectory) {
    if (PassesOverDirectory(request)) return Refusal(std::nullopt);
    return Refusal(ReadError(request, {host::Fault::kOther, "it is a directory"}));
  }
  const bool repeated = std::find(read_.begin(), read_.end(), info.id) != read_.end();
  std::optional<Error> error = CheckTrust(request, info);
  if (!error && secret) error = CheckPrivate(request, file);
  if (!error) error = CheckCycle(request, info.id);
  if (!error) error = CheckTotals(info, repeated);
  if (error) return Refusal(std::move(error));

  auto bytes = load_.context.ReadAll(file, request.role == Role::kStandardInput);
  if (!bytes) return Refusal(ReadError(request, bytes.error()));
  return FileContent{.bytes = std::move(*bytes), .secret = secret, .repeated = repeated};
}

std::optional<Error> FileReader::CheckCycle(const FileRequest& request, host::FileId id) const {
  auto file = std::find_if(including_.begin(), including_.end(),
                           [id](const auto& each) { return each.first == id; });
  if (file == including_.end()) return std::nullopt;
  std::string message = "Include cycle: ";
  for (; file != including_.end(); ++file) message.append(file->second).append(" -> ");
  return Error{.kind = ErrorKind::kCycle,
               .message = message + request.path,
               .hint = "remove one of these includes"};
}

std::optional<Error> FileReader::CheckTotals(const host::FileInfo& info, bool repeated) {
  const Limits& limits = load_.limits;
  read_.push_back(info.id);
  if (repeated) repeated_size_ += load_.context.SizeOf(info);
  exhausted_ = read_.size() > limits.max_files || repeated_size_ > limits.max_repeated_size;
  if (!exhausted_) return std::nullopt;
  if (read_.size() > limits.max_files) {
    return base::LimitError("This load reads more files than", std::to_string(limits.max_files),
                            "max_files", "look for files that are included many times");
  }
  return base::LimitError("Files that are included again come to more than",
                          text::Counted(limits.max_repeated_size, "byte"), "max_repeated_size",
                          "include each large file once");
}

Error FileReader::ReadError(const FileRequest& request, const host::Failure& failure) const {
  Error error = DescribeReadFailure(request.path, failure, load_.limits);
  error.fatal = error.kind != ErrorKind::kIo || !load_.options.lenient;
  if (!request.named_by.empty()) {
    error.key = request.named_by;
    error.message += Concat({" (named by ", request.named_by, ")"});
  }
  return error;
}

std::optional<host::FileInfo> FileReader::ReportUnopened(const FileRequest& request,
                                                         const host::Failure& failure) {
  if (failure.fault == host::Fault::kMissing || failure.fault == host::Fault::kDangling) {
    const bool required = request.role == Role::kInclude || request.role == Role::kNamedByKey ||
                          request.role == Role::kRequired;
    std::optional<Error> error;
    if (required) error = ReadError(request, failure);
    if (request.role == Role::kInclude) error->hint = "check the path, or use #include_if_exists";
    if (!required && failure.fault == host::Fault::kDangling &&
        request.role != Role::kOptionalInclude) {
      error = Error{.kind = ErrorKind::kWarning,
                    .message = request.path + " is a symlink to a file that does not exist",
                    .hint = "restore its target, or remove the link",
                    .fatal = false};
    }
    Refuse(request, TraceKind::kMissing, std::move(error));
    return std::nullopt;
  }

  if (failure.fault == host::Fault::kDenied && IsInUnsearchableRoot(request)) {
    ReportUnsearchable(request);
    return std::nullopt;
  }
  const auto info = host::Stat(request.path);
  std::optional<Error> error;
  if (!info || info->type != host::FileType::kDirectory || !PassesOverDirectory(request)) {
    // Another user must not be able to fail the load with a file that we may not read.
    error = CheckTrust(request, info.value_or(host::FileInfo{}));
    if (!error) {
      error = request.in_parent && failure.fault == host::Fault::kDenied
                  ? DeniedInParent(request.path)
                  : ReadError(request, failure);
    }
  }
  Refuse(request, TraceKind::kIgnored, std::move(error));
  return info ? std::optional(*info) : std::nullopt;
}

bool FileReader::PassesOverDirectory(const FileRequest& request) const {
  return request.role == Role::kLayer || request.role == Role::kValue ||
         request.role == Role::kNamed;
}

// The directory is reported once, and not each layer that may or may not be in it.
void FileReader::ReportUnsearchable(const FileRequest& request) {
  load_.log.Trace(TraceKind::kIgnored, request.path);
  const std::string directory(kNativePaths.Parent(request.path));
  if (std::exchange(last_unsearchable_, directory) == directory) return;
  if (request.in_parent) {
    return load_.log.ReportAsItIs({.file = request.path,
                                   .kind = ErrorKind::kWarning,
                                   .message = Concat({"Ignored the parent directory ", directory,
                                                      ": this user may not search it"}),
                                   .hint = kHintForParent,
                                   .fatal = false});
  }
  Error error{
      .file = directory,
      .kind = ErrorKind::kIo,
      .message = Concat({"No file was read from ", directory, ": this user may not search it"}),
      .hint = "start in another directory, or change its mode",
      .fatal = !load_.options.lenient};
  // A service may inherit any working directory, but another root was chosen for its files.
  const bool is_inherited = !load_.options.require_files && host::WorkingDirectory() == directory;
  is_inherited ? load_.log.ReportExcusable(std::move(error), {})
               : load_.log.Report(std::move(error));
}

void FileReader::Refuse(const FileRequest& request, TraceKind outcome, std::optional<Error> error) {
  load_.log.Trace(outcome, request.path);
  if (!error) return;
  error->file = request.path;
  if (request.in_parent) return load_.log.ReportAsItIs(std::move(*error));
  load_.log.Report(std::move(*error), request.site);
}

}  // namespace dotenv::sources
