#include "host/environment.hpp"

#include <unistd.h>

#include <cstdlib>
#include <cstring>

#include "host/directory.hpp"
#include "text/scan.hpp"

#ifdef __APPLE__
#include <crt_externs.h>
#include <mach-o/dyld.h>
#define environ (*_NSGetEnviron())
#endif

namespace dotenv::host {

const bool kVariableNamesIgnoreCase = false;

Environment Environment::OfProcess() {
  Environment copy;
  std::size_t count = 0;
  while (environ != nullptr && environ[count] != nullptr) ++count;

  // Each entry waits in `name` until the total size is known.
  copy.variables_.resize(count);
  std::size_t size = 0;
  for (std::size_t i = 0; i < count; ++i) {
    copy.variables_[i].name = environ[i];
    size += copy.variables_[i].name.size();
  }
  copy.text_.resize(size);
  char* next = copy.text_.data();
  for (Variable& variable : copy.variables_) {
    const std::size_t equals = text::FindAny<'='>(variable.name, 0);
    const std::string_view entry(next, variable.name.copy(next, variable.name.size()));
    variable = {entry.substr(0, equals), entry.substr(std::min(equals + 1, entry.size()))};
    next += entry.size();
  }
  copy.SortIfLarge();
  return copy;
}

bool SetVariable(const std::string& name, const std::string& value) {
  return ::setenv(name.c_str(), value.c_str(), 1) == 0;
}

std::string ExecutablePath() {
#ifdef __APPLE__
  char path[4096];
  std::uint32_t size = sizeof path;
  return _NSGetExecutablePath(path, &size) == 0 ? Canonical(path).value_or("") : "";
#else
  return ReadSymlink("/proc/self/exe").value_or("");
#endif
}

}  // namespace dotenv::host
