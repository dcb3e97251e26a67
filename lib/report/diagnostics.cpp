#include "report/diagnostics.hpp"

#include <algorithm>
#include <ostream>
#include <utility>

#include "dotenv/explanation.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "report/ci_formats.hpp"
#include "report/relocator.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace report {
namespace {

using text::Concat;
using text::Printable;

std::string Paint(std::string_view text, std::string_view style, const ReportOptions& options) {
  return options.color ? Concat({"\x1B[", style, "m", text, "\x1B[0m"}) : std::string(text);
}

std::string_view StyleOf(const Error& error) { return error.fatal ? "1;31" : "1;33"; }

// The mask has a fixed width, so a caret that would fall past it stays at its end.
std::string Excerpt(const Error& error, const ReportOptions& options) {
  const std::string line = text::ReplaceAll(error.excerpt, "\t", " ");
  std::size_t caret = 0;
  for (int column = 1; column < error.column && caret + 1 < line.size(); ++column) {
    caret += text::CharacterAt(line, caret).size;
  }
  const std::string number = std::to_string(error.line);
  const std::string indent(text::CountCharacters(Printable(line.substr(0, caret))), ' ');
  return Concat({"  ", number, " | ", Printable(line), "\n  ", std::string(number.size(), ' '),
                 " | ", indent, Paint("^", StyleOf(error), options), "\n"});
}

std::string Describe(const Error& error, const ReportOptions& options, bool with_excerpt) {
  std::string out;
  if (!error.file.empty()) {
    std::string place = DisplayLine(error.file, error.line, options);
    if (error.line > 0) place += Concat({":", std::to_string(error.column)});
    out = Paint(place + ":", "1", options) + " ";
  }
  out += Concat({Paint(Concat({SeverityOf(error), ":"}), StyleOf(error), options), " ",
                 Printable(error.message), "\n"});
  if (with_excerpt && !error.excerpt.empty()) out += Excerpt(error, options);
  if (!error.hint.empty())
    out += Concat({"  ", Paint("hint:", "36", options), " ", Printable(error.hint), "\n"});
  return out;
}

std::size_t Count(const std::vector<Error>& errors, std::string_view severity) {
  return static_cast<std::size_t>(
      std::count_if(errors.begin(), errors.end(),
                    [&](const Error& error) { return SeverityOf(error) == severity; }));
}

std::string Summary(const std::vector<Error>& errors, const ReportOptions& options) {
  if (!options.summary) return options.omitted > 0 ? Omitted(options.omitted) + "\n" : "";
  const auto counted = [&](std::string_view severity) {
    return text::Counted(Count(errors, severity), severity);
  };
  return Concat({counted("error"), ", ", counted("warning"),
                 Count(errors, "notice") > 0 ? ", " + counted("notice") : "",
                 options.omitted > 0 ? ", and " + Omitted(options.omitted) : "", "\n"});
}

}  // namespace

std::string_view SeverityOf(const Error& error) {
  return error.fatal ? "error" : error.notice ? "notice" : "warning";
}

std::string Omitted(std::size_t count) {
  return text::Counted(count, "more problem") + " past the limit (max_errors)";
}

std::string DisplayPath(std::string_view path, const ReportOptions& options) {
  if (options.relative_to.empty()) return std::string(path);
  std::string base = host::Absolute(host::ToUtf8(options.relative_to)).value_or("");
  if (base.empty()) return std::string(path);
  if (base.back() != host::kNativePaths.Separator()) base += host::kNativePaths.Separator();
  return std::string(path.starts_with(base) ? path.substr(base.size()) : path);
}

std::string DisplayLine(std::string_view path, int line, const ReportOptions& options) {
  return Printable(DisplayPath(path, options) +
                   (line > 0 ? Concat({":", std::to_string(line)}) : ""));
}

std::string DisplayValue(std::string_view value) {
  const bool plain =
      !value.empty() && !text::IsBlank(value.front()) && !text::IsBlank(value.back());
  return plain ? Printable(value) : Concat({"\"", Printable(value), "\""});
}

std::string KeyTable(std::vector<KeyRow> rows) {
  constexpr std::size_t kWidestColumn = 48;
  rows.insert(rows.begin(), {"KEY", "VALUE", "ORIGIN"});
  std::size_t widths[2] = {0, 0};
  for (const KeyRow& row : rows) {
    for (std::size_t i = 0; i < 2; ++i) {
      widths[i] = std::max(widths[i], std::min(text::CountCharacters(row[i]), kWidestColumn));
    }
  }
  std::string out;
  for (const KeyRow& row : rows) {
    for (std::size_t i = 0; i < 2; ++i) {
      out.append(row[i]).append(widths[i] - std::min(widths[i], text::CountCharacters(row[i])) + 2,
                                ' ');
    }
    out.append(row[2]).append("\n");
  }
  return out;
}

std::string DiagnosticsAsText(const std::vector<Error>& errors, const ReportOptions& options) {
  std::string out;
  for (const Error& error : errors) out += Describe(error, options, true);
  return out;
}

void WriteErrors(text::JsonWriter& json, const std::vector<Error>& errors) {
  json.Key("errors").Objects(errors, [&](const Error& error) {
    json.Key("kind").String(ToString(error.kind)).Key("fatal").Bool(error.fatal);
    if (error.notice) json.Key("notice").Bool(true);
    json.Key("file")
        .String(error.file)
        .Key("line")
        .Number(error.line)
        .Key("column")
        .Number(error.column);
    json.Key("key")
        .String(error.key)
        .Key("message")
        .String(error.message)
        .Key("hint")
        .String(error.hint);
  });
}

}  // namespace report

std::string RenderDiagnostics(const std::vector<Error>& errors, const ReportOptions& options) {
  if (options.format == ReportFormat::kSarif) return report::DiagnosticsAsSarif(errors, options);
  if (options.format == ReportFormat::kGithub)
    return report::DiagnosticsAsGithub(errors, options) + report::Summary(errors, options);
  if (options.format == ReportFormat::kJson && options.gitlab)
    return report::DiagnosticsAsGitlab(errors, options);
  std::vector<Error> shown = errors;
  report::Relocator(options).Relocate(shown);
  if (options.format != ReportFormat::kJson)
    return report::DiagnosticsAsText(shown, options) + report::Summary(shown, options);
  text::JsonWriter json;
  json.Object([&] {
    json.Key("version").Number(1).Key("ok").Bool(report::Count(shown, "error") == 0);
    report::WriteErrors(json, shown);
    json.Key("omitted").Number(options.omitted);
  });
  return json.Finish();
}

std::string_view ToString(ErrorKind kind) {
  constexpr std::string_view kNames[] = {"parse",    "strict",  "cycle",  "io",
                                         "security", "command", "warning"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::string_view ToString(TraceKind kind) {
  constexpr std::string_view kNames[] = {"considered",  "loaded",        "missing",
                                         "ignored",     "exec",          "skip_existing",
                                         "skip_failed", "search_limited"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::ostream& operator<<(std::ostream& out, ErrorKind kind) { return out << ToString(kind); }
std::ostream& operator<<(std::ostream& out, TraceKind kind) { return out << ToString(kind); }
std::ostream& operator<<(std::ostream& out, const TraceEvent& event) { return out << event.text; }

std::ostream& operator<<(std::ostream& out, const Error& error) {
  return out << detail::Printed(error);
}
std::ostream& operator<<(std::ostream& out, const LoadError& error) {
  return out << detail::Printed(error);
}

std::string detail::Printed(const Error& error) {
  std::string text = report::Describe(error, {}, false);
  text.pop_back();
  return text;
}

std::string detail::Printed(const LoadError& error) {
  std::vector<std::string> parts;
  for (const Error& each : error.errors) parts.push_back(Printed(each));
  if (error.omitted > 0) parts.push_back(report::Omitted(error.omitted));
  return text::Join(parts, "\n");
}

}  // namespace dotenv
