#include "host/file.hpp"

#include <algorithm>
#include <functional>

#include "host/path.hpp"
#include "host/windows/handle.hpp"
#include "text/chars.hpp"

namespace dotenv::host {
namespace {

std::uint64_t Join(DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; }

std::int64_t NanosecondsSince1970(FILETIME time) {
  constexpr std::uint64_t kTicksBefore1970 = 116'444'736'000'000'000;
  return static_cast<std::int64_t>(
      (Join(time.dwHighDateTime, time.dwLowDateTime) - kTicksBefore1970) * 100);
}

Result<FileInfo> DescribeHandle(HANDLE file) {
  if (::GetFileType(file) != FILE_TYPE_DISK) return FileInfo{.type = FileType::kStream};
  BY_HANDLE_FILE_INFORMATION details;
  if (::GetFileInformationByHandle(file, &details) == 0) return LastFailure();
  const bool is_directory = (details.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
  return FileInfo{.type = is_directory ? FileType::kDirectory : FileType::kRegular,
                  .id = IdOf(file),
                  .size = Join(details.nFileSizeHigh, details.nFileSizeLow),
                  .modified = NanosecondsSince1970(details.ftLastWriteTime)};
}

// What has no id, such as a pipe, is known by its path. No volume has the number that it gets.
FileInfo Identified(FileInfo info, const std::string& path) {
  if (info.id == FileId{})
    info.id = {~std::uint64_t{0}, std::hash<std::string>()(text::ToUpper(path)), 0};
  return info;
}

}  // namespace

Result<FileInfo> Stat(const std::string& path) {
  if (kNativePaths.IsNamedPipe(path)) {
    if (::WaitNamedPipeW(Widen(path).c_str(), 1) == 0 && ::GetLastError() != ERROR_SEM_TIMEOUT)
      return LastFailure();
    return Identified({.type = FileType::kStream}, path);
  }
  const Handle file =
      OpenShared(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
  if (!file.IsOpen()) return LastFailure();
  return DescribeHandle(file.Get()).map([&](const FileInfo& info) {
    return Identified(info, path);
  });
}

std::optional<std::uint32_t> EntryOwner(const std::string& /*path*/) { return std::nullopt; }
std::uint32_t CurrentUser() { return 0; }

Result<InputFile> InputFile::Open(const std::string& path, Symlinks symlinks) {
  if (symlinks == Symlinks::kReport && !kNativePaths.IsNamedPipe(path)) {
    const DWORD attributes = ::GetFileAttributesW(WidenPath(path).c_str());
    if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0) {
      return tl::make_unexpected(Failure{Fault::kSymlink});
    }
  }
  Handle file = OpenShared(path, GENERIC_READ, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
  if (!file.IsOpen()) return LastFailure();
  auto opened = Adopt(file.Release());
  if (opened) opened->info_ = Identified(opened->info_, path);
  return opened;
}

Result<InputFile> InputFile::StandardInput() {
  HANDLE copy = nullptr;
  if (::DuplicateHandle(::GetCurrentProcess(), ::GetStdHandle(STD_INPUT_HANDLE),
                        ::GetCurrentProcess(), &copy, 0, FALSE, DUPLICATE_SAME_ACCESS) == 0) {
    return LastFailure();
  }
  return Adopt(Handle(copy).Release());
}

InputFile::~InputFile() {
  if (handle_ != kClosed) ::CloseHandle(ToHandle(handle_));
}

bool InputFile::IsPrivate() const { return (info_.mode & 077) == 0; }

// Only a file's mode makes it worth asking, and there are none here.
bool InputFile::IsOnReadOnlyMount() const { return false; }

Result<FileInfo> InputFile::Describe() const { return DescribeHandle(ToHandle(handle_)); }

Result<std::size_t> InputFile::ReadSome(char* buffer, std::size_t size,
                                        const Deadline& deadline) const {
  HANDLE file = ToHandle(handle_);
  // A read of an empty pipe cannot be given a deadline, so wait until it has something or ends.
  DWORD count = 0;
  while (info_.type == FileType::kStream &&
         ::PeekNamedPipe(file, nullptr, 0, nullptr, &count, nullptr) != 0 && count == 0) {
    if (deadline.Passed()) return tl::make_unexpected(Failure{Fault::kTimedOut});
    ::Sleep(1);
  }
  const auto wanted = static_cast<DWORD>(std::min<std::size_t>(size, MAXDWORD));
  if (::ReadFile(file, buffer, wanted, &count, nullptr) != 0) return count;
  const DWORD error = ::GetLastError();
  if (error == ERROR_BROKEN_PIPE || error == ERROR_PIPE_NOT_CONNECTED || error == ERROR_HANDLE_EOF)
    return 0;
  return LastFailure();
}

bool InputFile::Rewind() const {
  return ::SetFilePointerEx(ToHandle(handle_), LARGE_INTEGER{}, nullptr, FILE_BEGIN) != 0;
}

bool InputFile::MayAwaitWriter() const { return false; }

}  // namespace dotenv::host
