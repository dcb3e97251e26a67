// SARIF 2.1.0 and GitHub's workflow commands.

#include <algorithm>
#include <set>

#include "host/directory.hpp"
#include "host/path.hpp"
#include "report/diagnostics.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"

namespace dotenv::report {
namespace {

using namespace text;

// With `/` on every platform, and with `..` for a file above `options.relative_to`: a CI system
// can mark only the paths that it can resolve against its checkout.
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

std::string Uri(std::string_view path) {
  std::string uri = PercentEncode(path, [](char c) { return IsUnreservedInUrl(c) || c == '/'; });
  if (!host::kNativePaths.IsAbsolute(path)) return uri;
  if (path.starts_with('/')) return (path.starts_with("//") ? "file:" : "file://") + uri;
  return Concat({"file:///", path.substr(0, 2), std::string_view(uri).substr(4)});
}

std::string MessageWithHint(const Error& error) {
  return Printable(error.message) + (error.hint.empty() ? "" : "\nhint: " + Printable(error.hint));
}

void WriteLocation(JsonWriter& json, const Error& error, const ReportOptions& options) {
  json.Key("physicalLocation").Object([&] {
    json.Key("artifactLocation").Object([&] {
      json.Key("uri").String(Uri(PortablePath(error.file, options)));
    });
    if (error.line == 0) return;
    json.Key("region").Object(
        [&] { json.Key("startLine").Number(error.line).Key("startColumn").Number(error.column); });
  });
}

void WriteRun(JsonWriter& json, const std::vector<Error>& errors, const ReportOptions& options) {
  std::set<std::string_view> rules;
  for (const Error& error : errors) rules.insert(ToString(error.kind));
  json.Key("tool").Object([&] {
    json.Key("driver").Object([&] {
      json.Key("name").String("dotenvctl").Key("version").String(DOTENV_VERSION);
      json.Key("rules").Objects(rules, [&](std::string_view id) { json.Key("id").String(id); });
    });
  });
  json.Key("columnKind").String("unicodeCodePoints");
  json.Key("results").Objects(errors, [&](const Error& error) {
    json.Key("ruleId").String(ToString(error.kind));
    json.Key("level").String(error.fatal ? "error" : "warning");
    json.Key("message").Object([&] { json.Key("text").String(MessageWithHint(error)); });
    if (error.file.empty()) return;
    json.Key("locations").Array([&] { json.Object([&] { WriteLocation(json, error, options); }); });
  });
}

}  // namespace

std::string DiagnosticsAsSarif(const std::vector<Error>& errors, const ReportOptions& options) {
  JsonWriter json;
  json.Object([&] {
    json.Key("$schema").String("https://json.schemastore.org/sarif-2.1.0.json");
    json.Key("version").String("2.1.0");
    json.Key("runs").Array([&] { json.Object([&] { WriteRun(json, errors, options); }); });
  });
  return json.Finish();
}

std::string DiagnosticsAsGithub(const std::vector<Error>& errors, const ReportOptions& options) {
  std::string out;
  for (const Error& error : errors) {
    out += error.fatal ? "::error" : "::warning";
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
