#include "host/environment.hpp"

#include <cstdlib>
#include <cwchar>

#include "host/windows/handle.hpp"

namespace dotenv::host {

const bool kVariableNamesIgnoreCase = true;

Environment Environment::OfProcess() {
  std::map<std::string, std::string> variables;
  wchar_t* block = ::GetEnvironmentStringsW();
  for (const wchar_t* entry = block; entry != nullptr && *entry != L'\0';
       entry += std::wcslen(entry) + 1) {
    // A drive's working directory has a name that starts with "=".
    const std::string variable = Narrow(entry);
    const std::size_t equals = variable.find('=', 1);
    if (equals != std::string::npos)
      variables.emplace(variable.substr(0, equals), variable.substr(equals + 1));
  }
  if (block != nullptr) ::FreeEnvironmentStringsW(block);
  return Environment(variables);
}

// The C runtime keeps its own copy for `getenv`, and that cannot hold an empty value.
bool SetVariable(const std::string& name, const std::string& value) {
  return ::_wputenv_s(Widen(name).c_str(), Widen(value).c_str()) == 0 &&
         ::SetEnvironmentVariableW(Widen(name).c_str(), Widen(value).c_str()) != 0;
}

std::string ExecutablePath() {
  std::wstring path(32768, L'\0');
  path.resize(::GetModuleFileNameW(nullptr, path.data(), static_cast<DWORD>(path.size())));
  return Narrow(path);
}

}  // namespace dotenv::host
