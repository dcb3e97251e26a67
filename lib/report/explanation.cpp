#include <algorithm>

#include "api/instance.hpp"
#include "report/diagnostics.hpp"
#include "report/relocator.hpp"
#include "store/explain.hpp"
#include "store/secret_marks.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using report::DisplayLine;
using report::DisplayValue;
using text::Concat;
using text::JsonWriter;
using text::Printable;

constexpr std::size_t kMostShadowedShown = 20;

std::string_view NameOf(KeyStatus status) {
  constexpr std::string_view kNames[] = {"stored", "environment", "skipped", "failed", "undefined"};
  return kNames[static_cast<std::size_t>(status)];
}

std::string_view NameOf(UseKind kind) {
  constexpr std::string_view kNames[] = {"file",     "environment", "built-in", "hook",
                                         "fallback", "command",     "undefined"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::string Place(const Origin& origin, const ReportOptions& options) {
  std::string place = DisplayLine(origin.file, origin.line, options);
  for (const Location& includer : origin.included_from) {
    place += ", included from " + DisplayLine(includer.file, includer.line, options);
  }
  return place;
}

std::string Headline(const Explanation& explanation) {
  const std::string key = Printable(explanation.key);
  if (explanation.value)
    return Concat(
        {key, " = ", DisplayValue(*explanation.value), explanation.secret ? " (secret)" : ""});
  return key + (explanation.status == KeyStatus::kFailed    ? " has no value: its definition failed"
                : explanation.status == KeyStatus::kSkipped ? " has no value"
                                                            : " is not defined");
}

std::string DescribeUse(const Use& use, const ReportOptions& options) {
  std::string line =
      std::string(static_cast<std::size_t>(use.depth) * 2 + 4, ' ') + Printable(use.name);
  if (use.value) line += " = " + DisplayValue(*use.value);
  line += "  (";
  line += use.location.file.empty() ? std::string(NameOf(use.kind))
                                    : DisplayLine(use.location.file, use.location.line, options);
  return Concat({line, use.failed ? ", failed" : "", use.repeated ? ", see above" : "", ")\n"});
}

std::string AsText(const Explanation& explanation, const ReportOptions& options) {
  std::string out = Headline(explanation) + "\n";
  if (explanation.status == KeyStatus::kEnvironment) {
    out += explanation.shadowed.empty() ? "  from the process environment; no file defines it\n"
                                        : "  from the process environment\n";
  }
  if (explanation.status == KeyStatus::kSkipped)
    out += "  from the process environment; its definition was skipped for that\n";
  if (const auto& origin = explanation.origin) {
    out += "  defined at " + Place(*origin, options) + "\n";
    if (!origin->root.empty()) out += "  in the root " + Printable(origin->root) + "\n";
    if (explanation.encrypted) out += "  encrypted in its file\n";
  }
  if (explanation.unknown) out += "  its value is unknown without a private key\n";
  if (explanation.overrides_environment) out += "  overrides the process environment\n";
  const std::size_t shown = std::min(explanation.shadowed.size(), kMostShadowedShown);
  for (std::size_t i = 0; i < shown; ++i) {
    const ShadowedDefinition& loser = explanation.shadowed[i];
    out += Concat(
        {"  shadows ", DisplayValue(loser.value), "  (", Place(loser.origin, options), ")\n"});
  }
  if (const std::size_t rest = explanation.shadowed.size() - shown; rest > 0) {
    out += "  shadows " + std::to_string(rest) + " more, which the JSON format lists\n";
  }
  if (!explanation.uses.empty()) out += "  uses\n";
  for (const Use& use : explanation.uses) out += DescribeUse(use, options);
  if (explanation.omitted_uses > 0)
    out += "    ... and more; explain one of these names to go on\n";
  for (const std::string& file : explanation.searched_files)
    out += "  searched " + DisplayLine(file, 0, options) + "\n";
  if (!explanation.nearest_key.empty())
    out += "  did you mean " + Printable(explanation.nearest_key) + "?\n";
  return out + report::DiagnosticsAsText(explanation.errors, options);
}

void WriteValue(JsonWriter& json, const std::optional<std::string>& value, bool secret) {
  json.Key("value").Raw(value ? text::JsonString(*value) : "null").Key("secret").Bool(secret);
}

void WriteOrigin(JsonWriter& json, const Origin& origin) {
  json.Key("origin").Object([&] {
    json.Key("file")
        .String(origin.file)
        .Key("line")
        .Number(origin.line)
        .Key("root")
        .String(origin.root);
    json.Key("included_from").Objects(origin.included_from, [&](const Location& includer) {
      json.Key("file").String(includer.file).Key("line").Number(includer.line);
    });
  });
}

void WriteSummary(JsonWriter& json, const Explanation& explanation) {
  json.Key("key").String(explanation.key).Key("status").String(NameOf(explanation.status));
  WriteValue(json, explanation.value, explanation.secret);
  if (explanation.origin) {
    WriteOrigin(json, *explanation.origin);
  } else {
    json.Key("origin").Raw("null");
  }
  json.Key("overrides_environment").Bool(explanation.overrides_environment);
  json.Key("encrypted").Bool(explanation.encrypted);
  if (explanation.unknown) json.Key("unknown").Bool(true);
}

// Writes the uses of one depth from `next` on, each with the deeper ones that follow it.
void WriteUses(JsonWriter& json, const std::vector<Use>& uses, std::size_t& next, int depth) {
  json.Key("uses").Array([&] {
    while (next < uses.size() && uses[next].depth >= depth) {
      const Use& use = uses[next++];
      json.Object([&] {
        json.Key("name").String(use.name).Key("kind").String(NameOf(use.kind));
        WriteValue(json, use.value, use.secret);
        json.Key("file").String(use.location.file).Key("line").Number(use.location.line);
        json.Key("failed").Bool(use.failed).Key("repeated").Bool(use.repeated);
        WriteUses(json, uses, next, depth + 1);
      });
    }
  });
}

std::string AsJson(const Explanation& explanation) {
  JsonWriter json;
  json.Object([&] {
    json.Key("version").Number(1);
    WriteSummary(json, explanation);
    json.Key("shadowed").Objects(explanation.shadowed, [&](const ShadowedDefinition& loser) {
      WriteValue(json, loser.value, loser.secret);
      WriteOrigin(json, loser.origin);
    });
    std::size_t next = 0;
    WriteUses(json, explanation.uses, next, 0);
    json.Key("omitted_uses").Number(explanation.omitted_uses);
    report::WriteErrors(json, explanation.errors);
    json.Key("searched_files").Array([&] {
      for (const std::string& file : explanation.searched_files) json.String(file);
    });
    json.Key("nearest_key").String(explanation.nearest_key);
  });
  return json.Finish();
}

std::string AsTable(const std::vector<Explanation>& keys, const ReportOptions& options) {
  std::vector<report::KeyRow> rows;
  for (const Explanation& each : keys) {
    const Origin origin = each.origin.value_or(Origin{});
    const std::string place = DisplayLine(origin.file, origin.line, options);
    rows.push_back({Printable(each.key),
                    each.unknown ? "(unknown)"
                    : each.value ? DisplayValue(text::Abbreviate(*each.value))
                                 : "(no value)",
                    each.status == KeyStatus::kEnvironment ? "environment"
                    : each.status == KeyStatus::kSkipped   ? "environment; skipped " + place
                    : each.status == KeyStatus::kFailed    ? "failed at " + place
                                                           : place});
  }
  return report::KeyTable(std::move(rows));
}

}  // namespace

std::string RenderExplanation(const Explanation& explanation, const ReportOptions& options) {
  Explanation shown = explanation;
  report::Relocator(options).Relocate(shown);
  return options.format == ReportFormat::kJson ? AsJson(shown) : AsText(shown, options);
}

std::string RenderKeyTable(const Snapshot& snapshot, ExplainOptions explain,
                           const ReportOptions& options) {
  const report::Relocator relocator(options);
  std::vector<Explanation> keys;
  for (const std::string_view key : snapshot.DefinedKeys()) {
    keys.push_back(store::Summarize(detail::Access::Of(snapshot), key, explain));
    relocator.Relocate(keys.back());
  }
  if (options.format != ReportFormat::kJson) return AsTable(keys, options);
  const store::SecretMarker marker(detail::Access::Of(snapshot));
  JsonWriter json;
  const auto write_mark = [&](std::string_view name, std::string_view mark) {
    if (!mark.empty()) json.Key(name).String(mark);
  };
  json.Object([&] {
    json.Key("version").Number(1);
    write_mark("unopened_checksum", store::UnopenedChecksum(detail::Access::Of(snapshot)));
    json.Key("keys").Objects(keys, [&](const Explanation& each) {
      WriteSummary(json, each);
      if (each.secret && each.value == kMask) {
        const store::SecretMarks marks = marker.MarksOf(each.key);
        write_mark("repository_path", marks.repository_path);
        write_mark("url", marks.url);
        write_mark("ciphertext_checksum", marks.ciphertext);
      }
      // Only a revealed report has such a name, and a diff against it must not.
      if (detail::Access::Of(snapshot).Secrecy().HidesName(each.key))
        json.Key("secret_name").Bool(true);
    });
  });
  return json.Finish();
}

}  // namespace dotenv
