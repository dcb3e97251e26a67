#include "report/diagnostics.hpp"
#include "report/relocator.hpp"

namespace dotenv {

std::string RenderTrace(const Snapshot& snapshot, const ReportOptions& options) {
  const report::Relocator relocator(options);
  std::vector<TraceEvent> trace = snapshot.GetTrace();
  std::erase_if(trace, [&](const TraceEvent& event) {
    return options.brief &&
           (event.kind == TraceKind::kConsidered || event.kind == TraceKind::kMissing);
  });
  for (TraceEvent& event : trace) relocator.Relocate(event);
  std::vector<Error> errors = snapshot.GetErrors();
  relocator.Relocate(errors);

  if (options.format != ReportFormat::kJson) {
    std::string out;
    for (const TraceEvent& event : trace) out.append(event.text).append("\n");
    return out + RenderDiagnostics(errors, {.relative_to = options.relative_to,
                                            .color = options.color,
                                            .summary = false,
                                            .omitted = snapshot.OmittedErrors()});
  }
  text::JsonWriter json;
  json.Object([&] {
    json.Key("version").Number(1).Key("ok").Bool(snapshot.Ok());
    json.Key("trace").Objects(trace, [&](const TraceEvent& event) {
      json.Key("kind").String(ToString(event.kind)).Key("path").String(event.path);
      if (!event.key.empty()) json.Key("key").String(event.key);
      json.Key("text").String(event.text);
    });
    report::WriteErrors(json, errors);
    json.Key("omitted").Number(snapshot.OmittedErrors());
  });
  return json.Finish();
}

}  // namespace dotenv
