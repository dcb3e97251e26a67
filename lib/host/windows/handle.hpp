#pragma once

#include <windows.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "host/file.hpp"

// Small helpers that the Windows files share.
namespace dotenv::host {

class Handle {
 public:
  explicit Handle(HANDLE handle = nullptr)
      : handle_(handle == INVALID_HANDLE_VALUE ? nullptr : handle) {}
  Handle(Handle&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Handle() {
    const DWORD error = ::GetLastError();
    if (handle_ != nullptr) ::CloseHandle(handle_);
    ::SetLastError(error);
  }

  HANDLE Get() const { return handle_; }
  bool IsOpen() const { return handle_ != nullptr; }
  /// As the portable headers store it.
  std::intptr_t Release() {
    return reinterpret_cast<std::intptr_t>(std::exchange(handle_, nullptr));
  }

 private:
  HANDLE handle_;
};

inline HANDLE ToHandle(std::intptr_t stored) { return reinterpret_cast<HANDLE>(stored); }

std::wstring Widen(std::string_view text);
std::string Narrow(std::wstring_view text);
/// Every path goes to the system through this, so that it may be long.
std::wstring WidenPath(std::string_view path);

/// Opens a file so that others may still read, write, rename and delete it.
Handle OpenShared(const std::string& path, DWORD access, DWORD disposition,
                  DWORD flags = FILE_ATTRIBUTE_NORMAL);

/// All zeros for a pipe or a device, and on a file system that has no ids.
FileId IdOf(HANDLE file);

tl::unexpected<Failure> FailureOf(DWORD error);
inline tl::unexpected<Failure> LastFailure() { return FailureOf(::GetLastError()); }

bool WriteAll(HANDLE file, std::string_view bytes);

}  // namespace dotenv::host
