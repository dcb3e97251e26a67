#include "host/posix/attributes.hpp"

#ifdef __linux__
#include <sys/xattr.h>
#endif

#ifdef __APPLE__
#include <copyfile.h>
#include <fcntl.h>
#include <sys/acl.h>

// It is from <membership.h>, which cross-compilers lack.
extern "C" int mbr_uid_to_uuid(uid_t user, unsigned char uuid[16]);
#endif

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <memory>
#include <string_view>

#include "host/posix/descriptor.hpp"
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

// With an access list, the mode's group bits are only a ceiling for the list's entries.
bool AdmitsOnly(int file, std::uint32_t mode, std::initializer_list<std::uint32_t> users) {
  if ((mode & 077) == 0) return true;
  if ((mode & 07) != 0) return false;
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

bool DropGrants(int /*file*/) { return true; }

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
#elif defined(__APPLE__)
namespace {

template <typename Pointer>
auto Owned(Pointer part) {
  return std::unique_ptr<std::remove_pointer_t<Pointer>, int (*)(void*)>(part, ::acl_free);
}

// The rest show only what `ls` does. The four highest stand for whole sets of rights.
constexpr acl_permset_mask_t kRightsToContent = ACL_READ_DATA | ACL_WRITE_DATA | ACL_APPEND_DATA |
                                                ACL_WRITE_SECURITY | ACL_CHANGE_OWNER | 0xF << 21;

bool AdmitsAnother(acl_entry_t entry, std::initializer_list<std::uint32_t> users) {
  acl_tag_t tag = ACL_EXTENDED_ALLOW;
  acl_permset_mask_t rights = kRightsToContent;
  ::acl_get_tag_type(entry, &tag);
  ::acl_get_permset_mask_np(entry, &rights);
  if (tag != ACL_EXTENDED_ALLOW || (rights & kRightsToContent) == 0) return false;
  const auto named = Owned(::acl_get_qualifier(entry));
  return !named || std::none_of(users.begin(), users.end(), [&named](uid_t user) {
    unsigned char uuid[16];
    return ::mbr_uid_to_uuid(user, uuid) == 0 && std::memcmp(uuid, named.get(), sizeof uuid) == 0;
  });
}

}  // namespace

// An entry gives access whatever the mode is.
bool AdmitsOnly(int file, std::uint32_t mode, std::initializer_list<std::uint32_t> users) {
  if ((mode & 077) != 0) return false;
  const auto list = Owned(::acl_get_fd_np(file, ACL_TYPE_EXTENDED));
  acl_entry_t entry = nullptr;
  for (int which = ACL_FIRST_ENTRY; list && ::acl_get_entry(list.get(), which, &entry) == 0;
       which = ACL_NEXT_ENTRY) {
    if (AdmitsAnother(entry, users)) return false;
  }
  return true;
}

bool DropGrants(int file) {
  return AdmitsOnly(file, 0600, {::geteuid()}) ||
         ::acl_set_fd_np(file, Owned(::acl_init(0)).get(), ACL_TYPE_EXTENDED) == 0;
}

// An access list is never copied, since it may forbid renaming or deleting the copy.
bool CopyAttributes(const std::string& from, int to) {
  const Descriptor original(::open(from.c_str(), O_RDONLY | O_CLOEXEC));
  const auto list = Owned(::acl_get_fd_np(original.Get(), ACL_TYPE_EXTENDED));
  acl_entry_t entry = nullptr;
  return (!list || ::acl_get_entry(list.get(), ACL_FIRST_ENTRY, &entry) != 0) &&
         ::fcopyfile(original.Get(), to, nullptr, COPYFILE_XATTR) == 0;
}
#else
bool AdmitsOnly(int /*file*/, std::uint32_t mode, std::initializer_list<std::uint32_t> /*users*/) {
  return (mode & 077) == 0;
}
bool DropGrants(int /*file*/) { return true; }
bool CopyAttributes(const std::string& /*from*/, int /*to*/) { return true; }
#endif

}  // namespace dotenv::host
