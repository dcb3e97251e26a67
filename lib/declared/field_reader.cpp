#include "declared/field_reader.hpp"

#include <utility>

#include "base/failure.hpp"
#include "declared/needs.hpp"
#include "schema/field_names.hpp"
#include "store/key_names.hpp"
#include "text/utf8.hpp"

namespace dotenv::detail {
namespace {

using store::Definition;
using store::FileKeyOf;
using store::Store;
using text::Concat;

// The error for a value that was built from `key`, if there is one.
std::optional<Error> FindStaleUse(const Store& store, const std::string& key) {
  for (const Definition& user : store.definitions) {
    if (!user.Wins() || text::Equals(user.Key(), key, store.ignore_case)) continue;
    for (const store::UseRecord& use : store.UsesOf(user)) {
      if (!text::Equals(use.name, key, store.ignore_case)) continue;
      return store.SourceOf(user).Locate(
          {.kind = ErrorKind::kStrict,
           .message =
               Concat({"This value uses ", key,
                       ", but was built without the file or the alias that gives it its value"}),
           .hint = Concat({"use Load<Config>, or load with ", key, " in file_keys or aliases"})},
          user.statement->value_begin);
    }
  }
  return std::nullopt;
}

bool HoldsNothing(const Declaration& field, std::string_view value) {
  return text::IsAllSpace(value) || (field.is_list && HasOnlySeparators(value, field.separator));
}

tl::expected<FieldValue, LoadError> WithKindOfFile(
    tl::expected<std::optional<Setting>, Error> found, const Store* store, std::string_view key) {
  if (!found) return base::FailWith(std::move(found.error()));
  FieldValue value{std::move(*found),
                   std::string(store != nullptr ? SpellingOf(*store, key) : key)};
  const bool is_blank = store != nullptr && value.setting && text::IsAllSpace(value.setting->text);
  if (const Definition* definition = is_blank ? Lookup(*store, key).definition : nullptr) {
    const Definition* file = FindEmptyFile(*store, *definition);
    value.is_whole_file = file != nullptr;
    value.is_from_secret_file = store->SourceOf(file != nullptr ? *file : *definition).secret ||
                                definition->statement->IsEncrypted();
  }
  return value;
}

// A compiled default is usually meant for development, and must not stand in for a secret that was
// not delivered. Without a default, an empty file is how people say that a secret is not used.
std::optional<Error> CheckEmptySecret(const Declaration& field, const FieldValue& value,
                                      std::optional<bool> has_default) {
  const bool is_secret = value.is_whole_file ? field.sensitive || value.is_from_secret_file
                                             : field.sensitive && value.is_from_secret_file;
  if (!is_secret || has_default == false) return std::nullopt;
  Error error = value.setting->Reject(value.name, "");
  error.hint = "give it its value, remove it to choose the default, or give the field allow_empty";
  if (value.is_whole_file && has_default) {
    error.message = Concat({"The secret ", error.key,
                            " is empty, and the program's default must not stand in for it"});
    return error;
  }
  error.message = Concat({"The secret ", error.key, " is empty, so the program's default is used"});
  return store::AsNotice(std::move(error));
}

tl::expected<FieldValue, LoadError> FindByOtherName(const Store& loaded, const Declaration& field,
                                                    sources::LoadContext& context) {
  const auto settled = schema::SettleAgain(loaded, field, context);
  if (!settled) return tl::make_unexpected(settled.error());
  const Store& scratch = **settled;
  const std::string_view* before = loaded.FindStored(field.key);
  const std::string_view* after = scratch.FindStored(field.key);
  if (after != nullptr && (before == nullptr || *before != *after)) {
    if (auto stale = FindStaleUse(loaded, field.key)) return base::FailWith(std::move(*stale));
  }
  return WithKindOfFile(scratch.FindSetting(field.key, scratch.environment), &scratch, field.key);
}

}  // namespace

Error NeedsALoad(std::string_view key) {
  return {.kind = ErrorKind::kStrict,
          .message = text::Abbreviate(key) + " can be bound only from a DotEnv or a Snapshot",
          .hint = "load the values into one as overrides",
          .key = text::Abbreviate(key)};
}

Conversion FieldReader::Convert(const Declaration& field, std::string_view rest, Target& target) {
  auto found = Find(field);
  if (!found) return {.value = {.name = field.key}, .findings = std::move(found.error().errors)};
  Conversion result{std::move(*found)};
  std::optional<Setting>& setting = result.value.setting;
  const std::optional<RawValue>& unlocated = result.value.unlocated;
  const auto reject = [&](std::string_view expected) {
    if (unlocated) setting = settings_->FindSetting(field.key).value();
    result.findings.push_back(setting->Reject(result.value.name, expected));
  };
  if (setting && field.is_list && HasOnlySeparators(setting->text, field.separator))
    setting->text.clear();
  if (setting && !field.required && !field.allow_empty && text::IsAllSpace(setting->text)) {
    // Blanks select no default, but they are no secret either.
    auto finding = CheckEmptySecret(field, result.value, target.HasValue(rest));
    if (finding && (finding->fatal || setting->text.empty()))
      result.findings.push_back(std::move(*finding));
    if (result.HasFailed()) return result;
  }

  if (unlocated || (setting && (!setting->text.empty() || field.allow_empty))) {
    const Mismatch expected = target.Assign(rest, unlocated ? *unlocated : setting->Raw());
    result.is_assigned = !expected;
    if (expected && !expected->empty()) reject(*expected);
  } else if (field.required && setting) {
    reject("expected a value, but it is empty");
  } else if (field.required) {
    Error absence =
        Access::DescribeAbsence(*settings_, field.key, !std::exchange(has_absence_, true));
    if (field.TakesFile())
      absence.hint += Concat({", or name its file in ", FileKeyOf(absence.key)});
    result.is_missing = true;
    result.findings.push_back(std::move(absence));
  }
  return result;
}

tl::expected<FieldValue, LoadError> FieldReader::Find(const Declaration& field) {
  const Store* store = Access::StoreOf(*settings_);
  const bool has_file = schema::HasUnknownFile(*settings_, store, field);
  if (!has_file && !schema::HasUnknownAlias(*settings_, store, field)) {
    // A fixed field's setting must outlast the store, and outside a load the store may change.
    const auto raw = IsInLoad() && !field.fixed ? store->FindRaw(field.key) : std::nullopt;
    if (raw && !HoldsNothing(field, raw->text))
      return FieldValue{.name = std::string(SpellingOf(*store, field.key)), .unlocated = raw};
    return WithKindOfFile(settings_->FindSetting(field.key), store, field.key);
  }
  if (store == nullptr)
    return base::FailWith(NeedsALoad(has_file ? FileKeyOf(field.key) : field.key));
  if (context_ != nullptr) return FindByOtherName(*store, field, *context_);
  if (own_context_ == nullptr) {
    own_context_ = std::make_shared<sources::LoadContext>(store->policy.limits,
                                                          Access::EnvironmentOf(*settings_));
  }
  auto found = FindByOtherName(*store, field, *own_context_);
  sources::DependencyScope::Add(std::exchange(own_context_->dependencies, {}));
  return found;
}

}  // namespace dotenv::detail
