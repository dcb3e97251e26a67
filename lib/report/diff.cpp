#include "dotenv/diff.hpp"

#include <algorithm>

#include "report/diagnostics.hpp"
#include "report/relocator.hpp"
#include "text/chars.hpp"

namespace dotenv {
namespace {

using text::Concat;
using Change = ConfigDiff::Change;
using Side = ConfigDiff::Side;

std::string_view KindOf(const Change& change) {
  return !change.from ? "added" : !change.to ? "removed" : "changed";
}

std::string DescribeChange(const Change& change, const ReportOptions& options) {
  std::vector<std::string> values;
  std::vector<std::string> places;
  for (const std::optional<Side>* each : {&change.from, &change.to}) {
    if (!*each) continue;
    const auto& [value, origin, url] = **each;
    values.push_back(!value                            ? "(no value)"
                     : !url.empty()                    ? text::JsonString(url)
                     : change.secret && value == kMask ? *value
                                                       : text::JsonString(*value));
    places.push_back(origin.file.empty() ? "environment"
                                         : report::DisplayLine(origin.file, origin.line, options));
  }
  return Concat({!change.from ? "+ "
                 : !change.to ? "- "
                              : "~ ",
                 text::Printable(change.key), " = ", text::Join(values, " -> "), "  (",
                 text::Join(places, " -> "), ")\n"});
}

std::string DiffAsText(const ConfigDiff& diff, const ReportOptions& options) {
  std::string out;
  for (const Change& change : diff.changes) out += DescribeChange(change, options);
  if (!diff.origin_only.empty()) {
    out += Concat(
        {"Compared by origin alone: ", text::Printable(text::Join(diff.origin_only, ", ")), "\n"});
  }
  if (!diff.text_only.empty()) {
    out += Concat({"Unknown without a key, and compared as written: ",
                   text::Printable(text::Join(diff.text_only, ", ")), "\n"});
  }
  if (diff.changes.empty()) return out + "No difference\n";
  const auto count = [&](std::string_view kind) {
    const auto is_of_kind = [&](const Change& change) { return KindOf(change) == kind; };
    return Concat(
        {std::to_string(std::count_if(diff.changes.begin(), diff.changes.end(), is_of_kind)), " ",
         kind});
  };
  return Concat({out, count("added"), ", ", count("removed"), ", ", count("changed"), "\n"});
}

void WriteSide(text::JsonWriter& json, const std::optional<Side>& side) {
  if (!side) {
    json.Raw("null");
    return;
  }
  json.Object([&] {
    json.Key("value").Raw(side->value ? text::JsonString(*side->value) : "null");
    json.Key("file").String(side->origin.file).Key("line").Number(side->origin.line);
    if (!side->url.empty()) json.Key("url").String(side->url);
  });
}

std::string DiffAsJson(const ConfigDiff& diff) {
  text::JsonWriter json;
  json.Object([&] {
    json.Key("version").Number(1).Key("ok").Bool(diff.changes.empty());
    json.Key("changes").Objects(diff.changes, [&](const Change& change) {
      json.Key("key").String(change.key).Key("change").String(KindOf(change));
      json.Key("secret").Bool(change.secret);
      WriteSide(json.Key("from"), change.from);
      WriteSide(json.Key("to"), change.to);
    });
    json.Key("origin_only").Array([&] {
      for (const std::string& key : diff.origin_only) json.String(key);
    });
    if (diff.text_only.empty()) return;
    json.Key("text_only").Array([&] {
      for (const std::string& key : diff.text_only) json.String(key);
    });
  });
  return json.Finish();
}

}  // namespace

std::string RenderDiff(const ConfigDiff& diff, const ReportOptions& options) {
  const report::Relocator relocator(options);
  ConfigDiff shown = diff;
  for (Change& change : shown.changes) {
    for (std::optional<Side>* side : {&change.from, &change.to}) {
      if (*side) (*side)->origin.file = relocator.Path((*side)->origin.file);
    }
  }
  return options.format == ReportFormat::kJson ? DiffAsJson(shown) : DiffAsText(shown, options);
}

}  // namespace dotenv
