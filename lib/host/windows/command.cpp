#include "host/command.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "host/boost_process.hpp"
#include "host/directory.hpp"
#include "host/windows/process.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::host {
namespace {

using End = CommandResult::End;
using text::Concat;

std::string Shell(const Environment& environment) {
  const std::string_view chosen = environment.Find("COMSPEC", true).value_or("");
  return chosen.empty() ? SystemShell() : std::string(chosen);
}

// `cmd` puts a variable's text into the line and only then parses it, so no quoting can protect it.
// Delayed expansion does not either: a pipe or a batch file parses the result again.
std::optional<std::string_view> FindUnsafeVariable(const Command& command) {
  const std::string line = text::ToUpper(command.text);
  const bool has_block = line.find('(') != text::kNpos;
  for (const auto& [name, value] : command.loaded) {
    const std::string upper = text::ToUpper(name);
    const bool expanded = line.find(Concat({"%", upper})) != text::kNpos ||
                          line.find(Concat({"!", upper})) != text::kNpos;
    const bool is_syntax =
        value.find_first_of(has_block ? "&|<>^\"%!\r\n()" : "&|<>^\"%!\r\n") != text::kNpos;
    if (expanded && is_syntax) return name;
  }
  return std::nullopt;
}

// Without its quotes.
std::string_view ProgramOf(std::string_view line) {
  line = text::Trim(line, text::IsSpace);
  if (line.starts_with('"')) return text::Slice(line, 1, text::FindOrEnd(line, '"', 1));
  return line.substr(0, line.find_first_of(" \t&|<>"));
}

std::string WithProgram(std::string_view line, std::string_view program, std::string_view other) {
  const auto begin = static_cast<std::size_t>(program.data() - line.data());
  const std::string_view quote = begin > 0 && line[begin - 1] == '"' ? "" : "\"";
  return Concat({line.substr(0, begin), quote, other, quote, line.substr(begin + program.size())});
}

// Programs write UTF-8, or else the console's code page.
std::string DecodeOutput(std::string output) {
  if (text::FindInvalidUtf8(output) != text::kNpos) {
    const int size = static_cast<int>(output.size());
    std::wstring wide(output.size(), L'\0');
    wide.resize(static_cast<std::size_t>(
        ::MultiByteToWideChar(CP_OEMCP, 0, output.data(), size, wide.data(), size)));
    output = Narrow(wide);
  }
  return text::ReplaceAll(output, "\r\n", "\n");
}

// A Boost.Process initializer. The child inherits two handles only, and joins the job before it
// runs.
class InJob : public process::extend::handler {
 public:
  InJob(HANDLE job, HANDLE input, HANDLE output, std::wstring environment)
      : job_(job), inherited_{input, output}, environment_(std::move(environment)) {}
  InJob(const InJob&) = delete;
  InJob& operator=(const InJob&) = delete;
  ~InJob() {
    if (list_ != nullptr) ::DeleteProcThreadAttributeList(list_);
  }

  template <typename Executor>
  void on_setup(Executor& executor) {
    SIZE_T size = 0;
    ::InitializeProcThreadAttributeList(nullptr, 1, 0, &size);
    storage_.resize(size);
    auto* list = reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(storage_.data());
    if (::InitializeProcThreadAttributeList(list, 1, 0, &size) != 0) list_ = list;
    if (list_ == nullptr ||
        ::UpdateProcThreadAttribute(list_, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, inherited_.data(),
                                    sizeof inherited_, nullptr, nullptr) == 0) {
      executor.set_error(process::extend::get_last_error(), "");
      return;
    }
    executor.set_startup_info_ex();
    executor.startup_info_ex.lpAttributeList = list_;
    auto& startup = executor.startup_info;
    startup.dwFlags |= STARTF_USESTDHANDLES;
    startup.hStdInput = inherited_[0];
    startup.hStdOutput = startup.hStdError = inherited_[1];
    executor.inherit_handles = TRUE;
    executor.creation_flags |= CREATE_SUSPENDED | CREATE_UNICODE_ENVIRONMENT | CREATE_NO_WINDOW;
    executor.env = environment_.data();
    if (!directory_.empty()) executor.work_dir = directory_.c_str();
  }

  template <typename Executor>
  void on_success(Executor& executor) {
    if (::AssignProcessToJobObject(job_, executor.proc_info.hProcess) != 0) {
      running = ::ResumeThread(executor.proc_info.hThread) != static_cast<DWORD>(-1);
    }
  }

  bool running = false;

 private:
  HANDLE job_;
  std::array<HANDLE, 2> inherited_;
  std::wstring environment_;
  std::wstring directory_ = Widen(DirectoryForChild());
  std::vector<char> storage_;
  LPPROC_THREAD_ATTRIBUTE_LIST list_ = nullptr;
};

CommandResult Await(HANDLE child, HANDLE pipe, std::size_t max_output, const Deadline& deadline) {
  std::string output;
  std::array<char, 8192> buffer{};
  for (DWORD count = 0; ::PeekNamedPipe(pipe, nullptr, 0, nullptr, &count, nullptr) != 0;) {
    if (deadline.Passed()) return {End::kTimedOut};
    if (count == 0) {
      ::Sleep(1);
    } else if (::ReadFile(pipe, buffer.data(), static_cast<DWORD>(buffer.size()), &count,
                          nullptr) != 0) {
      output.append(buffer.data(), count);
    }
    if (output.size() > max_output) return {End::kTooMuchOutput};
  }
  while (::WaitForSingleObject(child, Deadline::kSliceMilliseconds) != WAIT_OBJECT_0) {
    if (deadline.Passed()) return {End::kTimedOut};
  }
  DWORD status = 1;
  ::GetExitCodeProcess(child, &status);
  return {End::kExited, static_cast<int>(status), DecodeOutput(std::move(output))};
}

CommandResult NotStarted(DWORD error) {
  return {End::kNotStarted, 0, FailureOf(error).value().reason};
}

CommandResult Run(const std::string& line, const Command& command, const Deadline& deadline) {
  SECURITY_ATTRIBUTES inheritable{sizeof inheritable, nullptr, TRUE};
  const Handle input(::CreateFileW(L"NUL", GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE,
                                   &inheritable, OPEN_EXISTING, 0, nullptr));
  const Handle job = MakeKillingJob();
  HANDLE ends[2] = {nullptr, nullptr};
  if (!input.IsOpen() || !job.IsOpen() ||
      ::CreatePipe(&ends[0], &ends[1], &inheritable, 1 << 16) == 0) {
    return NotStarted(::GetLastError());
  }
  const Handle reader(ends[0]);
  Handle writer(ends[1]);
  ::SetHandleInformation(reader.Get(), HANDLE_FLAG_INHERIT, 0);

  InJob in_job(job.Get(), input.Get(), writer.Get(),
               EnvironmentBlock(MergeVariables(command.environment->Variables(), command.loaded)));
  std::error_code error;
  // `cmd` has its own quoting, so it gets the line as it is.
  process::child child(process::cmd = Widen(EffectiveCommandLine(line, *command.environment)),
                       in_job, error);
  if (error) return NotStarted(static_cast<DWORD>(error.value()));
  if (!in_job.running) return {End::kNotStarted, 0, "it could not be put in a job"};
  child.detach();
  writer = Handle();

  CommandResult result = Await(child.native_handle(), reader.Get(), command.max_output, deadline);
  if (result.end == End::kExited) {
    SpareProcesses(job);
  } else {
    ::TerminateJobObject(job.Get(), 1);
    ::WaitForSingleObject(child.native_handle(), 1000);
  }
  return result;
}

}  // namespace

const bool kShellIsCmd = true;

std::string EffectiveCommandLine(std::string_view text, const Environment& environment) {
  const std::string shell = Shell(environment);
  const std::string_view quote =
      shell.find(' ') != text::kNpos && !shell.starts_with('"') ? "\"" : "";
  return Concat({quote, shell, quote, " /S /C \"", text, "\""});
}

CommandResult RunCommand(const Command& command, const Deadline& deadline) {
  if (const auto name = FindUnsafeVariable(command)) {
    return {End::kNotStarted, 0,
            Concat({"cmd would read the value of ", *name,
                    " as syntax; to pass it through the environment alone, name it as $", *name})};
  }
  const std::string_view program = ProgramOf(command.text);
  const BatchCopy copy{std::string(program)};
  return Run(copy.Path().empty() ? command.text : WithProgram(command.text, program, copy.Path()),
             command, deadline);
}

}  // namespace dotenv::host
