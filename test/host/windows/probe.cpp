// A child process for the Windows tests.
//   probe args WORD...   prints each in brackets      probe env NAME   prints the variable
//   probe exit STATUS                                 probe flood      prints without end
//   probe linger         writes its process id to the file "pid", and sleeps
//   probe break-away     starts a program outside its job, and fails if that is refused

#include <fstream>

#include "host/console.hpp"
#include "host/environment.hpp"
#include "host/windows/handle.hpp"
#include "text/chars.hpp"

int main(int argc, char** argv) {
  using namespace dotenv::host;
  const std::vector<std::string> words = Arguments(argc, argv);
  if (words.size() == 2 && words[0] == "exit") return std::stoi(words[1]);
  std::string out;
  if (words.size() == 2 && words[0] == "env")
    out = Environment::OfProcess().Find(words[1], true).value_or("unset");
  for (std::size_t i = 1; i < words.size() && words[0] == "args"; ++i)
    out += dotenv::text::Concat({"[", words[i], "]"});
  while (words.size() == 1 && words[0] == "flood" && Write(Stream::kOut, std::string(4096, 'y'))) {
  }
  if (words.size() == 1 && words[0] == "linger") {
    std::ofstream("pid") << ::GetCurrentProcessId() << '\n';
    ::Sleep(INFINITE);
  }
  if (words.size() == 1 && words[0] == "break-away") {
    std::wstring line = L"cmd /C exit";
    STARTUPINFOW startup{};
    startup.cb = sizeof startup;
    PROCESS_INFORMATION started{};
    return ::CreateProcessW(nullptr, line.data(), nullptr, nullptr, FALSE,
                            CREATE_BREAKAWAY_FROM_JOB, nullptr, nullptr, &startup, &started) != 0
               ? 0
               : 1;
  }
  return Write(Stream::kOut, out) ? 0 : 1;
}
