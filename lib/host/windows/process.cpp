#include "host/windows/process.hpp"

#include <algorithm>

#include "host/directory.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::host {
namespace {

bool SetLimitFlags(const Handle& job, DWORD flags) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = flags;
  return ::SetInformationJobObject(job.Get(), JobObjectExtendedLimitInformation, &limits,
                                   sizeof limits) != 0;
}

}  // namespace

// The C runtime's rule: backslashes are doubled only where a quote follows them.
std::string QuoteArgument(std::string_view argument, std::string_view needs_quotes) {
  if (!argument.empty() && argument.find_first_of(needs_quotes) == text::kNpos)
    return std::string(argument);
  std::string quoted = "\"";
  std::size_t backslashes = 0;
  for (const char c : argument) {
    if (c == '"') quoted.append(backslashes + 1, '\\');
    backslashes = c == '\\' ? backslashes + 1 : 0;
    quoted += c;
  }
  return quoted.append(backslashes, '\\').append(1, '"');
}

std::wstring EnvironmentBlock(const std::vector<std::string>& variables) {
  std::vector<std::pair<std::string, std::string_view>> sorted;
  sorted.reserve(variables.size());
  for (const std::string& variable : variables) {
    sorted.emplace_back(text::ToUpper(variable.substr(0, variable.find('=', 1))), variable);
  }
  std::sort(sorted.begin(), sorted.end());
  std::wstring block;
  for (const auto& each : sorted) block.append(Widen(each.second)).append(1, L'\0');
  return block.append(2, L'\0');
}

Handle MakeKillingJob(DWORD further_flags) {
  Handle job(::CreateJobObjectW(nullptr, nullptr));
  const DWORD flags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | further_flags;
  return job.IsOpen() && SetLimitFlags(job, flags) ? std::move(job) : Handle();
}

void SpareProcesses(const Handle& job) { SetLimitFlags(job, JOB_OBJECT_LIMIT_BREAKAWAY_OK); }

std::string SystemShell() {
  wchar_t directory[MAX_PATH];
  const UINT size = ::GetSystemDirectoryW(directory, MAX_PATH);
  return Narrow({directory, size < MAX_PATH ? size : 0}) + "\\cmd.exe";
}

bool IsBatchFile(std::string_view path) {
  const std::string upper = text::ToUpper(path);
  return upper.ends_with(".BAT") || upper.ends_with(".CMD");
}

BatchCopy::BatchCopy(const std::string& path) {
  if (!IsBatchFile(path)) return;
  const std::string original = Absolute(path).value_or(path);
  const auto bytes = InputFile::Open(original).and_then([](InputFile file) {
    return file.ReadAll(std::size_t{16} << 20, Deadline(std::chrono::seconds(1)));
  });
  if (!bytes || !bytes->starts_with(text::kByteOrderMark)) return;

  // Beside the original if possible, so that %~dp0 still finds its neighbours.
  const std::string name =
      text::Concat({"dotenv-", std::to_string(::GetCurrentProcessId()), "-",
                    std::to_string(::GetCurrentThreadId()), path.substr(path.size() - 4)});
  for (const std::string& directory :
       {std::string(kNativePaths.Parent(original)), TemporaryDirectory().value_or("")}) {
    const std::string candidate = kNativePaths.Resolve(directory, name);
    const Handle file = OpenShared(candidate, GENERIC_WRITE, CREATE_NEW);
    if (!file.IsOpen()) continue;
    if (WriteAll(file.Get(), std::string_view(*bytes).substr(text::kByteOrderMark.size()))) {
      path_ = candidate;
      return;
    }
    ::DeleteFileW(WidenPath(candidate).c_str());
  }
}

BatchCopy::~BatchCopy() {
  if (!path_.empty()) ::DeleteFileW(WidenPath(path_).c_str());
}

}  // namespace dotenv::host
