#include "support/program.hpp"

#include "host/environment.hpp"
#include "host/windows/process.hpp"
#include "support/windows/start.hpp"

namespace dotenv::test {

host::Handle StartProgram(const std::vector<std::string>& command, const Variables& variables,
                          const std::string& streams) {
  std::wstring line;
  for (const std::string& word : command)
    line.append(host::Widen(host::QuoteArgument(word, " \t\n\""))).append(L" ");
  std::wstring environment = host::EnvironmentBlock(host::MergeVariables(
      host::Environment::OfProcess().Variables(), host::Environment(variables).Variables()));
  const host::Handle files[] = {host::OpenShared(streams + "in", GENERIC_READ, OPEN_EXISTING),
                                host::OpenShared(streams + "out", GENERIC_WRITE, CREATE_ALWAYS),
                                host::OpenShared(streams + "err", GENERIC_WRITE, CREATE_ALWAYS)};
  for (const host::Handle& file : files)
    ::SetHandleInformation(file.Get(), HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  STARTUPINFOW startup{};
  startup.cb = sizeof startup;
  startup.dwFlags = STARTF_USESTDHANDLES;
  startup.hStdInput = files[0].Get();
  startup.hStdOutput = files[1].Get();
  startup.hStdError = files[2].Get();
  PROCESS_INFORMATION started{};
  BOOST_REQUIRE(::CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE,
                                 CREATE_UNICODE_ENVIRONMENT, environment.data(), nullptr, &startup,
                                 &started) != 0);
  ::CloseHandle(started.hThread);
  return host::Handle(started.hProcess);
}

int RunProgram(const std::vector<std::string>& command, const Variables& variables,
               const std::string& streams) {
  const host::Handle process = StartProgram(command, variables, streams);
  ::WaitForSingleObject(process.Get(), INFINITE);
  DWORD status = 0;
  ::GetExitCodeProcess(process.Get(), &status);
  return static_cast<int>(status);
}

}  // namespace dotenv::test
