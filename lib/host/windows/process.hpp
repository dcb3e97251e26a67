#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "host/windows/handle.hpp"

// What starting a process takes, for a command and for `dotenvctl run` alike.
namespace dotenv::host {

/// One argument of a command line. It gets quotes if it is empty or holds one of `needs_quotes`.
std::string QuoteArgument(std::string_view argument, std::string_view needs_quotes);

/// What `CreateProcessW` takes for "NAME=value" strings.
std::wstring EnvironmentBlock(const std::vector<std::string>& variables);

/// A job whose processes die when its last handle is closed, as happens when this process dies.
Handle MakeKillingJob(DWORD further_flags = 0);
/// Lets them live on after all.
void SpareProcesses(const Handle& job);

/// The full path of `cmd.exe` in the system directory.
std::string SystemShell();

/// A copy of a batch file without its UTF-8 byte-order mark, which `cmd` would take for a command.
/// It is deleted with this object.
class BatchCopy {
 public:
  /// `Path()` is empty unless `path` is such a file.
  explicit BatchCopy(const std::string& path);
  BatchCopy(const BatchCopy&) = delete;
  BatchCopy& operator=(const BatchCopy&) = delete;
  ~BatchCopy();

  const std::string& Path() const { return path_; }

 private:
  std::string path_;
};

bool IsBatchFile(std::string_view path);

}  // namespace dotenv::host
