#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>

// Extended attributes, of which a file's access list is one. Only Linux's are known.
namespace dotenv::host {

/// Whether the file has an access list, and that gives nothing to any group or any other user.
bool AccessListAdmitsOnly(int file, std::initializer_list<std::uint32_t> users);

/// False, with `errno` set, if the access list or a user's own attribute could not be copied.
bool CopyAttributes(const std::string& from, int to);

}  // namespace dotenv::host
