#include "report/ci_formats.hpp"

#include <algorithm>

#include "host/directory.hpp"
#include "host/path.hpp"
#include "report/diagnostics.hpp"
#include "store/source.hpp"
#include "text/chars.hpp"
#include "text/checksum.hpp"
#include "text/escape.hpp"

namespace dotenv::report {

using namespace text;

namespace {

std::string_view GitlabSeverity(const Error& error) {
  if (!error.fatal) return error.notice ? "info" : "minor";
  return error.kind == ErrorKind::kSecurity ? "critical" : "major";
}

bool LeavesRepository(std::string_view path) {
  return path == ".." || path.starts_with("../") || host::kNativePaths.IsAbsolute(path);
}

// A caller's own name for a file is taken on trust, and so is a line of a file that has since gone.
bool CanBeMarked(const Error& error, const ReportOptions& options) {
  const std::string& file = error.file;
  if (file.starts_with('<') && file.ends_with('>')) return false;
  if (!host::kNativePaths.IsAbsolute(file)) return true;
  if (file == "/dev/stdin" || file.starts_with("/dev/fd/")) return false;
  if (options.format == ReportFormat::kJson && LeavesRepository(PortablePath(file, options)))
    return false;
  const auto info = host::Stat(file);
  return info ? info->type == host::FileType::kRegular : error.line > 0;
}

std::string DescribeSource(const Error& error, const ReportOptions& options) {
  if (error.file == store::kOverridePath) return "an override, such as --set";
  if (error.file == store::kEnvironmentPath) return "the process environment";
  return (error.line > 0 ? Concat({"line ", std::to_string(error.line), " of "}) : "") +
         (error.file == "<stdin>" ? "standard input" : DisplayPath(error.file, options));
}

}  // namespace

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

std::vector<Error> WithRealFilesOnly(std::vector<Error> errors, const ReportOptions& options) {
  for (Error& error : errors) {
    if (CanBeMarked(error, options)) continue;
    if (error.line > 0 || error.message.find(error.file) == kNpos)
      error.message += Concat({" (from ", DescribeSource(error, options), ")"});
    error.file.clear();
    error.excerpt.clear();
    error.line = error.column = 0;
  }
  return errors;
}

std::string PathToMark(const Error& error, const ReportOptions& options) {
  if (!error.file.empty() || options.default_file.empty()) return PortablePath(error.file, options);
  return PortablePath(host::Absolute(host::ToUtf8(options.default_file)).value_or(""), options);
}

std::string MessageWithHint(const Error& error) {
  return Printable(error.message) + (error.hint.empty() ? "" : "\nhint: " + Printable(error.hint));
}

// It stays when lines move, so it has no numbers from the message. Nor has it the line's text: a
// hash would let a weak secret be guessed.
std::string Fingerprints::Next(std::string_view path, const Error& error) {
  std::string message = relocator_.Text(error.message);
  std::erase_if(message, IsDigit);
  const std::string hash =
      Checksum(Concat({ToString(error.kind), "\n", path, "\n", error.key, "\n", message}));
  return Concat({hash, ":", std::to_string(++occurrences_[hash])});
}

std::string DiagnosticsAsGithub(const std::vector<Error>& errors, const ReportOptions& options) {
  std::string out;
  for (const Error& error : WithRealFilesOnly(errors, options)) {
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

std::string DiagnosticsAsGitlab(const std::vector<Error>& errors, const ReportOptions& options) {
  std::vector<Error> results = WithRealFilesOnly(errors, options);
  if (options.omitted > 0) {
    results.push_back({.kind = ErrorKind::kWarning,
                       .message = "Results were omitted: " + Omitted(options.omitted),
                       .fatal = false,
                       .notice = true});
  }
  Fingerprints fingerprints(options);
  JsonWriter json;
  json.Objects(results, [&](const Error& error) {
    std::string path = PathToMark(error, options);
    if (path.empty() || LeavesRepository(path)) path = ".";
    json.Key("description").String(MessageWithHint(error));
    json.Key("check_name").String(Concat({"dotenv/", ToString(error.kind)}));
    json.Key("fingerprint").String(fingerprints.Next(path, error));
    json.Key("severity").String(GitlabSeverity(error));
    json.Key("location").Object([&] {
      json.Key("path").String(path);
      json.Key("lines").Object([&] { json.Key("begin").Number(std::max(error.line, 1)); });
    });
  });
  return json.Finish();
}

}  // namespace dotenv::report
