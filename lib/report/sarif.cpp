// SARIF 2.1.0, with what GitHub's code scanning asks for.

#include <algorithm>
#include <map>

#include "host/path.hpp"
#include "report/ci_formats.hpp"
#include "report/diagnostics.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::report {
namespace {

using namespace text;

struct Rule {
  std::string_view summary;
  std::string_view description;
  std::string_view help;
};

// In the order of `ErrorKind`.
constexpr Rule kRules[] = {
    {"Invalid line or value",
     "A line breaks the dialect's syntax, or a value is not what its key takes.",
     "Correct the line. Single quotes keep every character of a value."},
    {"Missing value", "A key that a reference or the schema asks for is not defined.",
     "Define the key, give the reference a fallback, or mark the key optional in the schema."},
    {"Cycle", "References or includes lead back to where they started.",
     "Remove one of the steps that the message lists."},
    {"Unreadable file", "A file that the load needs is missing or cannot be read.",
     "Check the path, and that this user may read the file."},
    {"Refused for safety", "A file, a command or a size is beyond what the load allows.",
     "Correct the file's owner or mode, or set the option or limit that the message names."},
    {"Failed command", "A command in a value failed, or took too long.",
     "Run the command by hand to see why."},
    {"Likely mistake", "The configuration loads, but probably not as its author meant.",
     "Follow the hint in the message. With --fail-on-warning these fail the check."}};

std::string Uri(std::string_view path) {
  std::string uri = PercentEncode(path, [](char c) { return IsUnreservedInUrl(c) || c == '/'; });
  if (!host::kNativePaths.IsAbsolute(path)) return uri;
  if (path.starts_with('/')) return (path.starts_with("//") ? "file:" : "file://") + uri;
  return Concat({"file:///", path.substr(0, 2), std::string_view(uri).substr(4)});
}

// Section 3.11.5: a single brace would start a placeholder.
void WriteMessage(JsonWriter& json, std::string_view name, std::string_view message) {
  json.Key(name).Object(
      [&] { json.Key("text").String(ReplaceAll(ReplaceAll(message, "{", "{{"), "}", "}}")); });
}

// The key, if the problem is there. Else one character: a value's length is not for a report.
int MarkedLength(const Error& error) {
  const auto start = static_cast<std::size_t>(std::max(error.column, 1) - 1);
  const bool is_at_key = !error.key.empty() && HasAt(error.excerpt, start, error.key);
  return is_at_key ? static_cast<int>(CountCharacters(error.key)) : 1;
}

class SarifWriter {
 public:
  SarifWriter(const std::vector<Error>& errors, const ReportOptions& options)
      : errors_(errors), options_(options), fingerprints_(options) {
    for (const Error& error : errors) rules_.emplace(ToString(error.kind), error.kind);
  }

  std::string Write() {
    json_.Object([&] {
      json_.Key("$schema").String("https://json.schemastore.org/sarif-2.1.0.json");
      json_.Key("version").String("2.1.0");
      ArrayOfOne("runs", [&] { WriteRun(); });
    });
    return json_.Finish();
  }

 private:
  template <typename Fill>
  void ArrayOfOne(std::string_view name, Fill fill) {
    json_.Key(name).Array([&] { json_.Object(fill); });
  }

  void WriteRun() {
    json_.Key("tool").Object([&] {
      json_.Key("driver").Object([&] {
        json_.Key("name").String("dotenvctl").Key("version").String(DOTENV_VERSION);
        json_.Key("rules").Objects(rules_, [&](const auto& rule) { WriteRule(rule.second); });
      });
    });
    if (options_.omitted > 0) ArrayOfOne("invocations", [&] { WriteOmission(); });
    json_.Key("columnKind").String("unicodeCodePoints");
    json_.Key("results").Objects(errors_, [&](const Error& error) { WriteResult(error); });
  }

  void WriteRule(ErrorKind kind) {
    const Rule& rule = kRules[static_cast<std::size_t>(kind)];
    json_.Key("id").String(ToString(kind));
    WriteMessage(json_, "shortDescription", rule.summary);
    WriteMessage(json_, "fullDescription", rule.description);
    WriteMessage(json_, "help", rule.help);
    json_.Key("defaultConfiguration").Object([&] {
      json_.Key("level").String(kind == ErrorKind::kWarning ? "warning" : "error");
    });
  }

  void WriteOmission() {
    json_.Key("executionSuccessful").Bool(true);
    ArrayOfOne("toolExecutionNotifications", [&] {
      json_.Key("level").String("warning");
      WriteMessage(json_, "message", "Results were omitted: " + Omitted(options_.omitted));
    });
  }

  void WriteResult(const Error& error) {
    json_.Key("ruleId").String(ToString(error.kind));
    json_.Key("ruleIndex").Number(std::distance(rules_.begin(), rules_.find(ToString(error.kind))));
    json_.Key("level").String(error.notice ? "note" : SeverityOf(error));
    WriteMessage(json_, "message", MessageWithHint(error));
    const std::string path = PathToMark(error, options_);
    if (!path.empty()) ArrayOfOne("locations", [&] { WriteLocation(path, error); });
    json_.Key("partialFingerprints").Object([&] {
      json_.Key("primaryLocationLineHash").String(fingerprints_.Next(path, error));
    });
  }

  void WriteLocation(const std::string& path, const Error& error) {
    const int line = std::max(error.line, 1);
    const int column = std::max(error.column, 1);
    json_.Key("physicalLocation").Object([&] {
      json_.Key("artifactLocation").Object([&] { json_.Key("uri").String(Uri(path)); });
      json_.Key("region").Object([&] {
        json_.Key("startLine").Number(line).Key("startColumn").Number(column);
        json_.Key("endLine").Number(line).Key("endColumn").Number(column + MarkedLength(error));
      });
    });
  }

  const std::vector<Error>& errors_;
  const ReportOptions& options_;
  Fingerprints fingerprints_;
  std::map<std::string_view, ErrorKind> rules_;
  JsonWriter json_;
};

}  // namespace

std::string DiagnosticsAsSarif(const std::vector<Error>& errors, const ReportOptions& options) {
  return SarifWriter(WithRealFilesOnly(errors, options), options).Write();
}

}  // namespace dotenv::report
