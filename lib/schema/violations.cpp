// Checks a configuration against a schema.

#include <utility>

#include "api/instance.hpp"
#include "dotenv/check.hpp"
#include "host/file.hpp"
#include "schema/expansion.hpp"
#include "schema/field_names.hpp"
#include "schema/inheritance.hpp"
#include "schema/schema_types.hpp"
#include "store/key_names.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using text::Abbreviate;

class SchemaChecker {
 public:
  SchemaChecker(const Snapshot& snapshot, const Schema& schema)
      : snapshot_(snapshot),
        store_(detail::Access::Of(snapshot)),
        schema_(schema),
        names_(store_, store_.environment),
        expanded_(schema, names_),
        unknown_(store_, expanded_.index, [this](std::string_view key) {
          return expanded_.index.PrefixOf(key) != nullptr ||
                 text::Equals(key, store_.policy.profile_key, store_.ignore_case);
        }) {
    for (const auto* fields : {&expanded_.fields, &expanded_.under_prefixes}) {
      for (const Schema::Field& field : *fields) CheckField(field);
    }
    found.insert(found.end(), expanded_.faults.begin(), expanded_.faults.end());
    for (const std::string_view key : unknown_.Keys()) {
      if (!unknown_.MayName(key)) continue;
      found.push_back(unknown_.Warning(key, schema::kNotInSchema, unknown_.NearestField(key),
                                       "add it to the schema, or delete it"));
    }
  }

  std::vector<Error> found;
  std::vector<std::string> unfilled;

 private:
  void CheckField(const Schema::Field& field) {
    std::string_view key = field.key;
    schema::ReportDeprecated(store_, field, found);
    const bool has_unknown_file = schema::HasUnknownFile(snapshot_, &store_, field);
    const store::Store* store = &store_;
    tl::expected<std::unique_ptr<store::Store>, LoadError> scratch;
    if (!has_unknown_file && schema::HasUnknownAlias(snapshot_, store, field)) {
      sources::LoadContext context(store_.policy.limits, store_.environment);
      scratch = schema::SettleAgain(store_, field, context);
      if (!scratch) return Report(scratch.error().errors.front(), field);
      store = scratch->get();
    }
    auto setting = store->FindSetting(key, store->environment);
    // The load has already reported a key that failed.
    if (!setting && store->Winner(key) != nullptr) return;
    if (!setting) return Report(setting.error(), field);
    key = SpellingOf(*store, key);
    const bool is_list = field.type.starts_with("list") || field.type.starts_with("map");
    if (*setting && is_list && detail::HasOnlySeparators((*setting)->text, field.separator))
      (*setting)->text.clear();
    if (*setting && !text::IsAllSpace((*setting)->text)) return CheckValue(field, key, **setting);
    if (field.optional || expanded_.index.NamesFile(key) || has_unknown_file ||
        !store_.diagnostics.unopened_files.empty())
      return;
    if (!*setting) return ReportAbsent(field, key);
    if (field.allow_empty || (schema_.allow_empty && !field.required)) return;

    Error error = (*setting)->Reject(key, (*setting)->text.empty()
                                              ? "expected a value, but it is empty"
                                              : "expected a value, but it has only blanks");
    error.hint = field.required ? "give it one; the schema marks it @required"
                                : "give it one, mark it @optional in the schema, or pass "
                                  "--allow-empty if every key need only be present";
    unfilled.emplace_back(key);
    Report(std::move(error), field);
  }

  void ReportAbsent(const Schema::Field& field, std::string_view key) {
    Error error =
        detail::Access::DescribeAbsence(snapshot_, key, !std::exchange(has_absence_, true));
    if (!unknown_.HintAtMisspelling(error) && !field.required &&
        HintAtUnreadFile(store_, key).empty()) {
      error.hint += ", or mark it @optional in the schema; --allow-empty lets it be empty";
    }
    unfilled.emplace_back(key);
    Report(std::move(error), field);
  }

  void CheckValue(const Schema::Field& field, std::string_view key, const Setting& setting) {
    if (const auto expected = schema::TypeMismatch(field, setting.Raw()))
      Report(setting.Reject(key, *expected), field);
    if (!field.sensitive || setting.text != field.placeholder ||
        host::IsSameFile(setting.file, FileOf(field))) {
      return;
    }
    Error warning = setting.Reject(key, "");
    warning.kind = ErrorKind::kWarning;
    warning.fatal = false;
    warning.message = Abbreviate(key) + " is sensitive, but still has the example's placeholder";
    warning.hint = "give it a real value";
    unfilled.emplace_back(key);
    Report(std::move(warning), field);
  }

  const std::string& FileOf(const Schema::Field& field) const {
    return field.file.empty() ? schema_.file : field.file;
  }

  // With no line that set it, the line that asks for it is the place to look.
  void Report(Error error, const Schema::Field& field) {
    if (error.file.empty()) {
      error.file = FileOf(field);
      error.line = field.line;
      error.column = 1;
    }
    found.push_back(std::move(error));
  }

  const Snapshot& snapshot_;
  const store::Store& store_;
  const Schema& schema_;
  schema::KnownNames names_;
  schema::Expansion expanded_;
  schema::UnknownKeys unknown_;
  bool has_absence_ = false;
};

}  // namespace

std::vector<Error> Violations(const Snapshot& snapshot, const Schema& schema) {
  std::vector<Error> found = SchemaChecker(snapshot, schema).found;
  found.insert(found.begin(), schema.warnings.begin(), schema.warnings.end());
  return found;
}

std::vector<std::string> UnfilledKeys(const Snapshot& snapshot, const Schema& schema) {
  return SchemaChecker(snapshot, schema).unfilled;
}

}  // namespace dotenv
