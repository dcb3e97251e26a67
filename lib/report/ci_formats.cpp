// GitHub's workflow commands, and what SARIF shares with them.

#include <algorithm>

#include "host/directory.hpp"
#include "host/path.hpp"
#include "report/diagnostics.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"

namespace dotenv::report {

using namespace text;

std::string PortablePath(std::string_view file, const ReportOptions& options) {
  std::string path(file);
  if (!options.relative_to.empty() && host::kNativePaths.IsAbsolute(file)) {
    const std::string base = host::Absolute(host::ToUtf8(options.relative_to)).value_or("");
    const auto relative = host::FromUtf8(file).lexically_relative(host::FromUtf8(base));
    if (!relative.empty()) path = host::ToUtf8(relative);
  }
  std::replace(path.begin(), path.end(), host::kNativePaths.Separator(), '/');
  return path;
}

std::string MessageWithHint(const Error& error) {
  return Printable(error.message) + (error.hint.empty() ? "" : "\nhint: " + Printable(error.hint));
}

std::string DiagnosticsAsGithub(const std::vector<Error>& errors, const ReportOptions& options) {
  std::string out;
  for (const Error& error : errors) {
    out.append("::").append(SeverityOf(error));
    if (!error.file.empty()) {
      out += " file=" + PercentEncode(Printable(PortablePath(error.file, options)),
                                      [](char c) { return !IsOneOf(c, "%:,"); });
      if (error.line > 0)
        out += ",line=" + std::to_string(error.line) + ",col=" + std::to_string(error.column);
    }
    out += "::" + PercentEncode(MessageWithHint(error), [](char c) { return !IsOneOf(c, "%\n"); }) +
           "\n";
  }
  return out;
}

}  // namespace dotenv::report
