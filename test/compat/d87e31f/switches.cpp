// With -Werror, a switch that has no default stops compiling when its enum grows.

#include <dotenv/dotenv.hpp>

#include "expect.hpp"

namespace {

using dotenv::ErrorKind;
using dotenv::TraceKind;

bool IsAboutAKey(TraceKind kind) {
  switch (kind) {
    case TraceKind::kConsidered:
    case TraceKind::kLoaded:
    case TraceKind::kMissing:
    case TraceKind::kIgnored:
    case TraceKind::kSearchLimited:
      return false;
    case TraceKind::kExec:
    case TraceKind::kSkipExisting:
    case TraceKind::kSkipFailed:
      break;
  }
  return true;
}

bool IsInTheText(ErrorKind kind) {
  switch (kind) {
    case ErrorKind::kIo:
    case ErrorKind::kSecurity:
    case ErrorKind::kCommand:
      return false;
    case ErrorKind::kParse:
    case ErrorKind::kStrict:
    case ErrorKind::kCycle:
    case ErrorKind::kWarning:
      break;
  }
  return true;
}

void Switches() {
  dotenv::DotEnv env;
  EXPECT(!env.LoadString("A=$[1/0]"));
  EXPECT(IsAboutAKey(env.GetTrace().back().kind) && IsInTheText(env.GetErrors().front().kind));
}

}  // namespace

int main() { return compat::Run(Switches); }
