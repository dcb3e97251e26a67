#include "host/windows/handle.hpp"

#include <algorithm>
#include <boost/nowide/convert.hpp>
#include <cstring>

#include "host/path.hpp"
#include "text/chars.hpp"

namespace dotenv::host {

std::wstring Widen(std::string_view text) { return boost::nowide::widen(text.data(), text.size()); }
std::string Narrow(std::wstring_view text) {
  return boost::nowide::narrow(text.data(), text.size());
}

std::wstring WidenPath(std::string_view path) { return Widen(kNativePaths.ForSystem(path)); }

Handle OpenShared(const std::string& path, DWORD access, DWORD disposition, DWORD flags) {
  return Handle(::CreateFileW(WidenPath(path).c_str(), access,
                              FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                              disposition, flags, nullptr));
}

FileId IdOf(HANDLE file) {
  if (::GetFileType(file) != FILE_TYPE_DISK) return {};
  FileId id{};
  // The short id is not unique on ReFS, but FAT and some servers have no other.
  if (FILE_ID_INFO wide{};
      ::GetFileInformationByHandleEx(file, FileIdInfo, &wide, sizeof wide) != 0) {
    id[0] = wide.VolumeSerialNumber;
    std::memcpy(&id[1], &wide.FileId, sizeof wide.FileId);
  } else if (BY_HANDLE_FILE_INFORMATION details{};
             ::GetFileInformationByHandle(file, &details) != 0) {
    id = {details.dwVolumeSerialNumber, details.nFileIndexLow, details.nFileIndexHigh};
  }
  return id[1] == 0 && id[2] == 0 ? FileId{} : id;
}

tl::unexpected<Failure> FailureOf(DWORD error) {
  wchar_t message[256];
  const DWORD size = ::FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS,
                                      nullptr, error, 0, message, 256, nullptr);
  const std::string reason =
      size > 0 ? Narrow({message, size}) : "Windows error " + std::to_string(error);
  const bool missing = error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND ||
                       error == ERROR_BAD_NETPATH || error == ERROR_BAD_NET_NAME ||
                       error == ERROR_BAD_PATHNAME;
  const Fault other = error == ERROR_ACCESS_DENIED ? Fault::kDenied : Fault::kOther;
  return tl::make_unexpected(Failure{
      missing ? Fault::kMissing : other,
      std::string(text::TrimEnd(reason, [](char c) { return text::IsSpace(c) || c == '.'; }))});
}

bool WriteAll(HANDLE file, std::string_view bytes) {
  while (!bytes.empty()) {
    DWORD count = 0;
    const auto size = static_cast<DWORD>(std::min<std::size_t>(bytes.size(), 1 << 20));
    if (::WriteFile(file, bytes.data(), size, &count, nullptr) == 0) return false;
    bytes.remove_prefix(count);
  }
  return true;
}

}  // namespace dotenv::host
