#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>

// A file's access list and extended attributes. Those of Linux and macOS are known.
namespace dotenv::host {

/// Whether the file's mode and access list give nothing to any group or any other user.
bool AdmitsOnly(int file, std::uint32_t mode, std::initializer_list<std::uint32_t> users);

/// Drops an access list that would admit others despite a mode of 600, as one can on macOS. On
/// failure `errno` says why.
bool DropGrants(int file);

/// False if `to` could not be given the access list or a user's own attribute.
bool CopyAttributes(const std::string& from, int to);

}  // namespace dotenv::host
