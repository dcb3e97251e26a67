#include "host/replace.hpp"

#include <memory>
#include <vector>

#include "host/windows/handle.hpp"

// These two need <windows.h> first.
// clang-format off
#include <aclapi.h>
#include <sddl.h>
// clang-format on

namespace dotenv::host {
namespace {

using Security = std::unique_ptr<void, decltype(&::LocalFree)>;

// A scanner or indexer may have the file open for a moment.
template <typename Attempt>
bool RetryWhileBusy(int milliseconds, Attempt attempt) {
  for (int waited = 0; !attempt(); waited += 5) {
    const DWORD error = ::GetLastError();
    const bool busy = error == ERROR_SHARING_VIOLATION || error == ERROR_DELETE_PENDING;
    if (!busy && (error != ERROR_ACCESS_DENIED || waited >= milliseconds)) return false;
    if (waited >= 60'000) return false;
    ::Sleep(5);
  }
  return true;
}

// Those parts of the old file's security, or for a new private one, its owner and the system.
Result<Security> SecurityFor(const std::wstring& path, SECURITY_INFORMATION parts, bool exists,
                             bool make_private) {
  PSECURITY_DESCRIPTOR descriptor = nullptr;
  if (exists) {
    const DWORD error = ::GetNamedSecurityInfoW(path.c_str(), SE_FILE_OBJECT, parts, nullptr,
                                                nullptr, nullptr, nullptr, &descriptor);
    if (error != ERROR_SUCCESS && error != ERROR_NOT_SUPPORTED) return FailureOf(error);
  } else if (make_private) {
    HANDLE raw_token = nullptr;
    if (::OpenProcessToken(::GetCurrentProcess(), TOKEN_QUERY, &raw_token) == 0)
      return LastFailure();
    const Handle token(raw_token);
    std::vector<char> user(sizeof(TOKEN_USER) + SECURITY_MAX_SID_SIZE);
    DWORD size = 0;
    wchar_t* name = nullptr;
    if (::GetTokenInformation(token.Get(), TokenUser, user.data(), static_cast<DWORD>(user.size()),
                              &size) == 0 ||
        ::ConvertSidToStringSidW(reinterpret_cast<TOKEN_USER*>(user.data())->User.Sid, &name) ==
            0) {
      return LastFailure();
    }
    const std::wstring rules = std::wstring(L"D:P(A;;FA;;;SY)(A;;FA;;;").append(name).append(L")");
    ::LocalFree(name);
    if (::ConvertStringSecurityDescriptorToSecurityDescriptorW(rules.c_str(), SDDL_REVISION_1,
                                                               &descriptor, nullptr) == 0) {
      return LastFailure();
    }
  }
  return Security(descriptor, &::LocalFree);
}

Result<void> WriteDraft(const std::wstring& draft, const std::wstring& path,
                        std::string_view content, bool make_private) {
  const DWORD attributes = ::GetFileAttributesW(path.c_str());
  const bool exists = attributes != INVALID_FILE_ATTRIBUTES;
  if (exists && (attributes & FILE_ATTRIBUTE_READONLY) != 0) return FailureOf(ERROR_ACCESS_DENIED);
  const DWORD kept = exists ? attributes & (FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM) : 0;

  // Giving a file to another owner takes a privilege. Without that, only the access list stays.
  Handle file;
  for (const SECURITY_INFORMATION owner :
       {SECURITY_INFORMATION{OWNER_SECURITY_INFORMATION}, SECURITY_INFORMATION{0}}) {
    const auto security =
        SecurityFor(path, owner | DACL_SECURITY_INFORMATION, exists, make_private);
    if (!security) return tl::make_unexpected(security.error());
    SECURITY_ATTRIBUTES creation{sizeof creation, security->get(), FALSE};
    file = Handle(::CreateFileW(draft.c_str(), GENERIC_WRITE, 0, &creation, CREATE_NEW,
                                kept | FILE_ATTRIBUTE_ARCHIVE, nullptr));
    if (file.IsOpen()) break;
    if (owner == 0 || ::GetLastError() != ERROR_INVALID_OWNER) return LastFailure();
  }
  if (!WriteAll(file.Get(), content) || ::FlushFileBuffers(file.Get()) == 0) return LastFailure();
  return {};
}

}  // namespace

// The lock is a file that nobody else may open, and that goes when its handle does.
Result<FileEditor> FileEditor::Lock(const std::string& path, const FileEditor* /*held*/) {
  const std::wstring lock_path = WidenPath(path + ".dotenv-lock");
  Handle lock;
  const bool locked = RetryWhileBusy(1000, [&] {
    lock = Handle(::CreateFileW(lock_path.c_str(), GENERIC_WRITE | DELETE, 0, nullptr, OPEN_ALWAYS,
                                FILE_FLAG_DELETE_ON_CLOSE, nullptr));
    return lock.IsOpen();
  });
  if (!locked) return LastFailure();
  return FileEditor(path, lock.Release());
}

FileEditor::~FileEditor() {
  if (lock_ != -1) ::CloseHandle(ToHandle(lock_));
}

Result<void> FileEditor::Replace(std::string_view /*old_content*/, std::string_view content,
                                 bool make_private) const {
  const std::wstring draft = WidenPath(DraftPath());
  const std::wstring path = WidenPath(path_);
  ::DeleteFileW(draft.c_str());
  Result<void> done = WriteDraft(draft, path, content, make_private);
  const auto move = [&] {
    return ::MoveFileExW(draft.c_str(), path.c_str(),
                         MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0;
  };
  if (done && !RetryWhileBusy(2000, move)) done = LastFailure();
  if (!done) ::DeleteFileW(draft.c_str());
  return done;
}

Result<void> FileEditor::Remove() const {
  if (::DeleteFileW(WidenPath(path_).c_str()) == 0) return LastFailure();
  return {};
}

Result<void> MakePrivate(const std::string& /*path*/) { return {}; }

}  // namespace dotenv::host
