#include "host/posix/attributes.hpp"

#ifdef __linux__
#include <sys/xattr.h>
#endif

#include <algorithm>
#include <cerrno>
#include <string_view>

#include "text/chars.hpp"

namespace dotenv::host {

#ifdef __linux__
namespace {

constexpr const char* kAccessList = "system.posix_acl_access";
constexpr std::size_t kLargestAttribute = std::size_t{64} << 10;

// The list is a version, then entries of a tag, permissions and an id, all little-endian.
constexpr std::uint32_t kAccessListVersion = 2;
constexpr std::size_t kHeaderSize = 4;
constexpr std::size_t kEntrySize = 8;
constexpr std::uint32_t kOwnerTag = 0x01;
constexpr std::uint32_t kUserTag = 0x02;
constexpr std::uint32_t kMaskTag = 0x10;

std::uint32_t LittleEndian(std::string_view bytes) {
  std::uint32_t value = 0;
  for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte) {
    value = value << 8U | static_cast<unsigned char>(*byte);
  }
  return value;
}

}  // namespace

bool AccessListAdmitsOnly(int file, std::initializer_list<std::uint32_t> users) {
  std::string buffer(kLargestAttribute, '\0');
  const ssize_t size = ::fgetxattr(file, kAccessList, buffer.data(), buffer.size());
  if (size < static_cast<ssize_t>(kHeaderSize)) return false;
  const std::string_view list(buffer.data(), static_cast<std::size_t>(size));
  if (LittleEndian(list.substr(0, kHeaderSize)) != kAccessListVersion) return false;
  for (std::size_t pos = kHeaderSize; pos + kEntrySize <= list.size(); pos += kEntrySize) {
    const std::uint32_t tag = LittleEndian(list.substr(pos, 2));
    const std::uint32_t permissions = LittleEndian(list.substr(pos + 2, 2));
    const std::uint32_t id = LittleEndian(list.substr(pos + 4, 4));
    const bool is_named =
        tag == kUserTag && std::find(users.begin(), users.end(), id) != users.end();
    if (permissions != 0 && tag != kOwnerTag && tag != kMaskTag && !is_named) return false;
  }
  return true;
}

bool CopyAttributes(const std::string& from, int to) {
  ::fremovexattr(to, kAccessList);
  std::string value(kLargestAttribute, '\0');
  const auto copy = [&](const std::string& name) {
    const ssize_t size = ::getxattr(from.c_str(), name.c_str(), value.data(), value.size());
    return size < 0 ||
           ::fsetxattr(to, name.c_str(), value.data(), static_cast<std::size_t>(size), 0) == 0;
  };
  std::string names(kLargestAttribute, '\0');
  names.resize(static_cast<std::size_t>(
      std::max<ssize_t>(0, ::listxattr(from.c_str(), names.data(), names.size()))));
  bool copied = true;
  text::ForEachPiece(names, '\0', [&](std::string_view name) {
    // The system's own may be ours to read but not to set, and two of them sign the old content.
    if (!copied || name.empty() || name == kAccessList || name == "security.ima" ||
        name == "security.evm")
      return;
    copied = copy(std::string(name)) || !name.starts_with("user.");
  });
  // It comes last, because it may take away the right to write the others.
  return copied && copy(kAccessList);
}
#else
bool AccessListAdmitsOnly(int /*file*/, std::initializer_list<std::uint32_t> /*users*/) {
  return false;
}
bool CopyAttributes(const std::string& /*from*/, int /*to*/) { return true; }
#endif

}  // namespace dotenv::host
