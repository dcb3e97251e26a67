#pragma once

#include <boost/filesystem/path.hpp>
#include <boost/system/error_code.hpp>
#include <string>

#include "host/file.hpp"
#include "host/path.hpp"

// Between Boost.Filesystem's types and ours.
namespace dotenv::host {

inline boost::filesystem::path ToBoostPath(const std::string& path) {
  return FromUtf8(path).native();
}
inline std::string ToText(const boost::filesystem::path& path) {
  return NativeToUtf8(path.native());
}

inline tl::unexpected<Failure> Failed(const boost::system::error_code& error) {
  using boost::system::errc::no_such_file_or_directory;
  using boost::system::errc::permission_denied;
  const Fault fault = error == no_such_file_or_directory ? Fault::kMissing
                      : error == permission_denied       ? Fault::kDenied
                                                         : Fault::kOther;
  return tl::make_unexpected(Failure{fault, error.message()});
}

}  // namespace dotenv::host
