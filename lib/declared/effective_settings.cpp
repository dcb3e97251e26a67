// `RenderSettings`: what a struct holds, and why.

#include "declared/binding.hpp"
#include "dotenv/redact.hpp"
#include "report/diagnostics.hpp"
#include "report/relocator.hpp"
#include "schema/field_names.hpp"
#include "text/utf8.hpp"

namespace dotenv::detail {
namespace {

struct ShownSetting {
  const BoundField* field;
  Formatted value{};  ///< nothing if it has failed, or its type has no text
  bool secret = false;
  bool needs_restart = false;
};

// The load may not have known which fields are secret, nor what `Describe` builds from them.
std::vector<ShownSetting> WithSecretsMasked(const std::vector<BoundField>& fields,
                                            const Loaded& store) {
  secrecy::Ledger ledger = store.Secrecy();
  for (const BoundField& field : fields) {
    if (!field.declaration->sensitive && !field.was_secret) continue;
    for (const std::string_view name : schema::NamesOf(*field.declaration)) ledger.Declare(name);
  }
  std::vector<ShownSetting> shown;
  std::vector<SecretValue> secrets;
  for (const BoundField& field : fields) {
    const std::string& key = field.declaration->key;
    const std::string given = field.setting ? field.setting->text : "";
    const std::string value = field.text.value_or(given);
    const bool secret = ledger.HidesValue(key, value) || ledger.HidesValue(field.name, given);
    shown.push_back({&field, field.text || field.setting ? Formatted(value) : std::nullopt, secret,
                     store.needs_restart.contains(key)});
    if (secret) shown.back().value = (field.text ? !value.empty() : field.has_value) ? kMask : "";
    if (secret && field.setting) secrets.push_back({.key = key, .value = given});
    if (field.has_failed) shown.back().value.reset();
  }
  Redactor redactor(secrets);
  for (ShownSetting& each : shown) {
    if (each.secret || !each.value || each.field->setting) continue;
    std::string redacted;
    redactor.Feed(*each.value, redacted);
    redactor.Finish(redacted);
    if (redacted != *each.value) each = {each.field, std::string(kMask), true, each.needs_restart};
  }
  return shown;
}

std::string_view StatusOf(const BoundField& field) {
  if (field.has_failed) return "failed";
  return !field.setting ? "default" : field.setting->file.empty() ? "environment" : "stored";
}

report::KeyRow RowOf(const ShownSetting& shown, const report::Relocator& relocator,
                     const ReportOptions& options) {
  const BoundField& field = *shown.field;
  std::string origin = field.has_failed ? "not set" : "default";
  if (field.setting) {
    origin = field.setting->file.empty() ? "environment"
                                         : report::DisplayLine(relocator.Path(field.setting->file),
                                                               field.setting->line, options);
    if (field.name != field.declaration->key) origin += ", as " + text::Printable(field.name);
  }
  if (shown.needs_restart) origin += "; a change needs a restart";
  return {text::Printable(field.declaration->key),
          shown.value        ? report::DisplayValue(text::Abbreviate(*shown.value))
          : field.has_failed ? "(no value)"
                             : "(not printable)",
          origin};
}

void WriteSetting(text::JsonWriter& json, const ShownSetting& shown,
                  const report::Relocator& relocator) {
  const BoundField& field = *shown.field;
  json.Key("key").String(field.declaration->key).Key("status").String(StatusOf(field));
  json.Key("value").Raw(shown.value ? text::JsonString(*shown.value) : "null");
  json.Key("secret").Bool(shown.secret).Key("origin");
  if (field.setting && !field.setting->file.empty()) {
    json.Object([&] {
      json.Key("file").String(relocator.Path(field.setting->file));
      json.Key("line").Number(field.setting->line);
    });
  } else {
    json.Raw("null");
  }
  json.Key("set_as").Raw(field.setting ? text::JsonString(field.name) : "null");
  json.Key("needs_restart").Bool(shown.needs_restart);
}

}  // namespace

std::string DeclaredSettings(Fill fill, const Snapshot& snapshot, const ReportOptions& options) {
  const Loaded& store = Access::Of(snapshot);
  std::vector<BoundField> fields;
  if (store.bound != nullptr && store.bound->fill == fill) {
    fields = store.bound->fields;
    for (BoundField& field : fields) {
      if (field.is_in_store) field.setting = snapshot.FindSetting(field.declaration->key).value();
    }
  } else {
    const Outline outline = Binding::OutlineOf(fill, store.ignore_case);
    Binding binding(&snapshot, &outline);
    binding.BindNew(fill);
    fields = binding.TakeBound();
  }
  const std::vector<ShownSetting> settings = WithSecretsMasked(fields, store);
  const report::Relocator relocator(options);
  if (options.format != ReportFormat::kJson) {
    std::vector<report::KeyRow> rows;
    rows.reserve(settings.size());
    for (const ShownSetting& each : settings) rows.push_back(RowOf(each, relocator, options));
    return report::KeyTable(std::move(rows));
  }
  text::JsonWriter json;
  json.Object([&] {
    json.Key("version").Number(1);
    json.Key("settings").Objects(settings, [&](const ShownSetting& each) {
      WriteSetting(json, each, relocator);
    });
  });
  return json.Finish();
}

}  // namespace dotenv::detail
