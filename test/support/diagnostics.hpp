#pragma once

#include <dotenv/check.hpp>
#include <dotenv/report.hpp>
#include <string>

namespace dotenv::test {

/// All that the library can say about a load, short of its values.
inline std::string AllDiagnostics(const Snapshot& snapshot) {
  const Schema schema{
      .fields = {{.key = "A", .type = "int"}, {.key = "DB_PASSWORD", .type = "url"}}};
  const std::vector<Error> found = Check(snapshot, schema);
  std::string shown = RenderDiagnostics(found, {ReportFormat::kSarif}) +
                      RenderDiagnostics(found, {ReportFormat::kGithub});
  for (const auto format : {ReportFormat::kText, ReportFormat::kJson}) {
    shown += RenderDiagnostics(found, {format});
    shown += RenderTrace(snapshot, {format}) + RenderKeyTable(snapshot, {}, {format});
    for (const std::string_view key : snapshot.DefinedKeys()) {
      shown += RenderExplanation(snapshot.Explain(key), {format});
    }
  }
  return shown;
}

}  // namespace dotenv::test
