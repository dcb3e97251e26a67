#include "dotenv/compare.hpp"
#include "report/diagnostics.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv {
namespace {

using text::Concat;
using Disagreement = DialectComparison::Disagreement;
using Group = DialectComparison::Group;

std::string DescribeGroups(const Disagreement& disagreement, bool revealed) {
  std::string out;
  int variant = 0;
  for (const Group& group : disagreement.groups) {
    const bool masked = disagreement.secret && !revealed && group.value == kMask;
    const std::string shown = !group.value ? "(absent)"
                              : masked
                                  ? Concat({kMask, " (variant ", std::to_string(++variant), ")"})
                                  : text::JsonString(*group.value);
    std::vector<std::string_view> names;
    names.reserve(group.dialects.size());
    for (const Dialect dialect : group.dialects) names.push_back(ToString(dialect));
    out += Concat({"  ", shown, "  <- ", text::Join(names, ", "), "\n"});
  }
  return out;
}

std::string AsText(const DialectComparison& comparison, const ReportOptions& options) {
  const std::string dialects = text::Counted(comparison.dialects.size(), "dialect");
  if (comparison.Agrees()) return "No disagreement among " + dialects + "\n";
  std::string out;
  for (const auto& [dialect, error] : comparison.refusals) {
    out += Concat({ToString(dialect), " refuses ",
                   report::DisplayLine(error.file, error.line, options), ": ",
                   text::Printable(error.message), "\n"});
  }
  for (const Disagreement& each : comparison.disagreements) {
    out += Concat({text::Printable(each.key), "\n", DescribeGroups(each, comparison.revealed)});
  }
  return Concat({out, "Disagreement on ", text::Counted(comparison.disagreements.size(), "key"),
                 "; refused by ", std::to_string(comparison.refusals.size()), " of ", dialects,
                 "\n"});
}

std::string AsJson(const DialectComparison& comparison) {
  text::JsonWriter json;
  json.Object([&] {
    json.Key("version").Number(1).Key("ok").Bool(comparison.Agrees());
    json.Key("refusals").Objects(comparison.refusals, [&](const auto& refusal) {
      json.Key("dialect").String(ToString(refusal.dialect));
      report::WriteErrors(json, {refusal.error});
    });
    json.Key("keys").Objects(comparison.disagreements, [&](const Disagreement& each) {
      json.Key("key").String(each.key).Key("secret").Bool(each.secret);
      json.Key("groups").Objects(each.groups, [&](const Group& group) {
        json.Key("value").Raw(group.value ? text::JsonString(*group.value) : "null");
        json.Key("dialects").Array([&] {
          for (const Dialect dialect : group.dialects) json.String(ToString(dialect));
        });
      });
    });
  });
  return json.Finish();
}

}  // namespace

std::string RenderComparison(const DialectComparison& comparison, const ReportOptions& options) {
  return options.format == ReportFormat::kJson ? AsJson(comparison) : AsText(comparison, options);
}

}  // namespace dotenv
