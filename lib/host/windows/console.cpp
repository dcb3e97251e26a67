#include "host/console.hpp"

#include "host/directory.hpp"
#include "host/environment.hpp"
#include "host/path.hpp"
#include "host/windows/process.hpp"
#include "host/windows/relay.hpp"
#include "text/chars.hpp"

// It needs <windows.h> first.
// clang-format off
#include <shellapi.h>
// clang-format on

namespace dotenv::host {
namespace {

using text::Concat;

HANDLE HandleOf(Stream stream) {
  return ::GetStdHandle(stream == Stream::kOut ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

std::string ValueIn(const std::vector<std::string>& variables, std::string_view name,
                    std::string_view fallback) {
  for (const std::string& variable : variables) {
    if (text::EqualsIgnoringCase(variable.substr(0, name.size() + 1), Concat({name, "="}))) {
      return variable.substr(name.size() + 1);
    }
  }
  return std::string(Environment::OfProcess().Find(name, true).value_or(fallback));
}

// As on POSIX, the working directory is searched only if PATH names it.
std::string FindProgram(const std::string& name, const std::vector<std::string>& variables) {
  const bool has_directory = kNativePaths.FileName(name) != name;
  const bool has_extension = kNativePaths.FileName(name).find('.') != text::kNpos;
  const std::string extensions = Concat({has_extension ? ";" : "", ".com;.exe;.bat;.cmd"});
  std::string found;
  text::ForEachPiece(
      has_directory ? "." : ValueIn(variables, "PATH", ""), ';', [&](std::string_view entry) {
        if (entry.empty()) return;
        const std::string directory = Absolute(text::ReplaceAll(entry, "\"", "")).value_or("");
        text::ForEachPiece(extensions, ';', [&](std::string_view extension) {
          if (!found.empty()) return;
          const std::string candidate = kNativePaths.Resolve(directory, Concat({name, extension}));
          const auto info = Stat(candidate);
          if (info && info->type == FileType::kRegular) found = candidate;
        });
      });
  return found;
}

Result<std::string> CommandLineFor(const std::string& program,
                                   const std::vector<std::string>& command) {
  const bool is_batch = IsBatchFile(program);
  std::string line = Concat({"\"", program, "\""});
  for (std::size_t i = 1; i < command.size(); ++i) {
    // A batch file's arguments pass through `cmd`, where quotes protect all but these.
    if (is_batch && command[i].find_first_of("\"%\r\n") != text::kNpos) {
      return tl::make_unexpected(
          Failure{Fault::kOther, "a batch file cannot safely be given \", % or a line break"});
    }
    line += Concat({" ", QuoteArgument(command[i], is_batch ? " \t&|<>^()!,;=" : " \t\n\v\"")});
  }
  return is_batch ? Concat({"\"", SystemShell(), "\" /D /V:OFF /S /C \"", line, "\""}) : line;
}

// The child shares our console and gets Ctrl+C itself. We stay, to pass on its exit code.
BOOL WINAPI OutliveInterrupt(DWORD event) {
  return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

Result<DWORD> RunToEnd(const std::vector<std::string>& command,
                       const std::vector<std::string>& variables, HANDLE out, HANDLE errors) {
  const std::string program = FindProgram(command.front(), variables);
  if (program.empty()) return FailureOf(ERROR_FILE_NOT_FOUND);
  const BatchCopy copy(program);
  const auto line = CommandLineFor(copy.Path().empty() ? program : copy.Path(), command);
  if (!line) return tl::make_unexpected(line.error());

  // The program may start a daemon outside the job, as it could without us. A `$(command)` may not,
  // because Git Bash would then take all that it starts out of the deadline's reach.
  const Handle job = MakeKillingJob(JOB_OBJECT_LIMIT_BREAKAWAY_OK);
  std::wstring wide_line = Widen(*line);
  std::wstring environment = EnvironmentBlock(variables);
  STARTUPINFOW startup{};
  startup.cb = sizeof startup;
  startup.dwFlags = STARTF_USESTDHANDLES;
  startup.hStdInput = ::GetStdHandle(STD_INPUT_HANDLE);
  startup.hStdOutput = out;
  startup.hStdError = errors;
  PROCESS_INFORMATION started{};
  if (!job.IsOpen() || ::CreateProcessW(nullptr, wide_line.data(), nullptr, nullptr, TRUE,
                                        CREATE_SUSPENDED | CREATE_UNICODE_ENVIRONMENT,
                                        environment.data(), nullptr, &startup, &started) == 0) {
    return LastFailure();
  }
  const Handle child(started.hProcess);
  const Handle thread(started.hThread);
  if (::AssignProcessToJobObject(job.Get(), child.Get()) == 0) {
    auto failure = LastFailure();
    ::TerminateProcess(child.Get(), 1);
    return failure;
  }
  ::SetConsoleCtrlHandler(OutliveInterrupt, TRUE);
  ::ResumeThread(thread.Get());
  ::WaitForSingleObject(child.Get(), INFINITE);
  SpareProcesses(job);
  DWORD status = 1;
  ::GetExitCodeProcess(child.Get(), &status);
  return status;
}

}  // namespace

std::vector<std::string> Arguments(int /*argc*/, char** /*argv*/) {
  int count = 0;
  wchar_t** wide = ::CommandLineToArgvW(::GetCommandLineW(), &count);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) arguments.push_back(Narrow(wide[i]));
  ::LocalFree(wide);
  return arguments;
}

Result<void> Write(Stream stream, std::string_view bytes) {
  HANDLE out = HandleOf(stream);
  DWORD mode = 0;
  if (::GetConsoleMode(out, &mode) == 0)
    return WriteAll(out, bytes) ? Result<void>() : LastFailure();
  // A console takes characters, whatever its code page.
  const std::wstring wide = Widen(bytes);
  for (DWORD done = 0, count = 0; done < wide.size(); done += count) {
    if (::WriteConsoleW(out, wide.data() + done, static_cast<DWORD>(wide.size()) - done, &count,
                        nullptr) == 0) {
      return LastFailure();
    }
  }
  return {};
}

bool SupportsColor(Stream stream) {
  DWORD mode = 0;
  return ::GetConsoleMode(HandleOf(stream), &mode) != 0 &&
         (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

bool GoesToFile(Stream stream) { return ::GetFileType(HandleOf(stream)) == FILE_TYPE_DISK; }

bool IsInputTerminal() {
  DWORD mode = 0;
  return ::GetConsoleMode(::GetStdHandle(STD_INPUT_HANDLE), &mode) != 0;
}

Result<std::string> ReadHiddenLine(std::string_view prompt) {
  HANDLE input = ::GetStdHandle(STD_INPUT_HANDLE);
  DWORD mode = 0;
  // Ctrl+C then ends the read and not the process, so the mode is always put back.
  ::SetConsoleCtrlHandler(OutliveInterrupt, TRUE);
  ::GetConsoleMode(input, &mode);
  ::SetConsoleMode(input, ENABLE_LINE_INPUT | ENABLE_PROCESSED_INPUT);
  static_cast<void>(Write(Stream::kError, prompt));
  std::wstring line(8192, L'\0');
  DWORD size = 0;
  ::ReadConsoleW(input, line.data(), static_cast<DWORD>(line.size()), &size, nullptr);
  line.resize(size);
  // The release of the Enter key may be waiting too.
  DWORD waiting = 0;
  ::GetNumberOfConsoleInputEvents(input, &waiting);
  ::FlushConsoleInputBuffer(input);
  ::SetConsoleMode(input, mode);
  ::SetConsoleCtrlHandler(OutliveInterrupt, FALSE);
  static_cast<void>(Write(Stream::kError, "\n"));
  if (waiting > 1 || (size > 0 && !line.ends_with(L'\n')))
    return tl::make_unexpected(Failure{Fault::kTooLarge, "it takes only one short line"});
  return std::string(text::WithoutFinalNewline(Narrow(line)));
}

Failure Execute(const std::vector<std::string>& command,
                const std::vector<std::string>& variables) {
  const auto status =
      RunToEnd(command, variables, HandleOf(Stream::kOut), HandleOf(Stream::kError));
  if (status) ::ExitProcess(*status);
  return status.error();
}

Failure ExecuteFiltered(const std::vector<std::string>& command,
                        const std::vector<std::string>& variables, const Filters& filters) {
  Relay out(HandleOf(Stream::kOut), filters.out);
  Relay errors(HandleOf(Stream::kError), filters.errors);
  if (out.Entrance() == nullptr || errors.Entrance() == nullptr) return LastFailure().value();
  // One pipe keeps the order of the two.
  const bool is_shared = IsSameTarget(HandleOf(Stream::kOut), HandleOf(Stream::kError));
  const auto status =
      RunToEnd(command, variables, out.Entrance(), (is_shared ? out : errors).Entrance());
  if (!status) return status.error();
  for (const std::optional<Failure>& loss : {out.Finish(), errors.Finish()}) {
    if (loss) return *loss;
  }
  ::ExitProcess(*status);
}

}  // namespace dotenv::host
