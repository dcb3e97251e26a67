#include "declared/binding.hpp"

#include <algorithm>

#include "base/failure.hpp"
#include "declared/needs.hpp"
#include "declared/stray_keys.hpp"
#include "schema/field_names.hpp"
#include "store/key_names.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace detail {
namespace {

using Kind = Declaration::Kind;
using store::Definition;
using store::FileKeyOf;
using store::Store;
using text::Concat;

Error MisfitBound(std::string_view key) {
  return {.message = "The program gives " + text::Abbreviate(key) +
                     " a unit, min or max that its field cannot hold",
          .hint = "in its Describe, correct that option or the field's type",
          .key = text::Abbreviate(key)};
}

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

BoundField Record(std::shared_ptr<const Declaration> field, const Conversion& conversion,
                  std::string_view rest, const Target& target) {
  const bool is_given = conversion.is_assigned || conversion.HasFailed();
  BoundField bound{.name = conversion.value.name.empty() ? field->key : conversion.value.name,
                   .setting = is_given ? conversion.value.setting : std::nullopt,
                   .text = field->sensitive ? std::nullopt : target.Format(rest),
                   .has_failed = conversion.HasFailed()};
  bound.has_value = bound.setting ? !bound.setting->text.empty() : target.HasValue(rest) != false;
  bound.declaration = std::move(field);
  return bound;
}

bool IgnoresCase(const Settings* settings) {
  const Store* store = settings != nullptr ? Access::StoreOf(*settings) : nullptr;
  return store != nullptr && store->ignore_case;
}

}  // namespace

Error NeedsALoad(std::string_view key) {
  return {.kind = ErrorKind::kStrict,
          .message = text::Abbreviate(key) + " can be bound only from a DotEnv or a Snapshot",
          .hint = "load the values into one as overrides",
          .key = text::Abbreviate(key)};
}

Declarations Binding::CollectDeclarations(Fill fill) {
  Binding binding(nullptr);
  binding.BindNew(fill);
  return std::move(binding.declared_);
}

Binding::Binding(const Settings* settings, const Declarations& expected,
                 sources::LoadContext* context, FixedFields* fixed)
    : settings_(settings), fields_(IgnoresCase(settings)), fixed_(fixed), context_(context) {
  for (const auto& declaration : expected) Index(*declaration);
}

std::shared_ptr<void> Binding::BindNew(Fill fill) {
  Binder binder;
  binder.settings_ = settings_;
  binder.binding_ = std::make_shared<Binding>(std::move(*this));
  std::shared_ptr<void> config = fill(binder);
  *this = std::move(Of(binder));
  return config;
}

Binding& Binding::Of(Binder& binder) {
  std::shared_ptr<Binding>& binding = binder.binding_;
  if (binding == nullptr) binding = std::make_shared<Binding>(binder.settings_);
  if (binding.use_count() > 1) binding = std::make_shared<Binding>(*binding);
  return *binding;
}

void Binding::Index(const Declaration& declaration) {
  if (declaration.kind == Kind::kField) return fields_.Add(declaration);
  if (declaration.kind == Kind::kMap) return fields_.AddPrefix(declaration);
  if (declaration.kind == Kind::kGroup) return fields_.AddGroup(declaration);
  fields_.Ignore(declaration, declaration.kind == Kind::kIgnoredPrefix);
}

void Binding::Add(Declaration declaration, Target* target) {
  declaration.groups = groups_;
  if (!declaration.bounds_fit) errors_.push_back(MisfitBound(declaration.key));
  if (settings_ != nullptr && declaration.kind == Kind::kField)
    return BindField(std::move(declaration), "", *target);
  if (settings_ != nullptr && declaration.kind == Kind::kMap) {
    if (Access::StoreOf(*settings_) == nullptr)
      return errors_.push_back(NeedsALoad(declaration.key + "*"));
    BindMap(declaration, *target);
  }
  Index(*declared_.emplace_back(std::make_shared<Declaration>(std::move(declaration))));
}

// The entries that the program has, and no key sets, are listed too.
void Binding::BindMap(const Declaration& map, Target& target) {
  const auto entry_for = [&](std::string_view rest) {
    Declaration entry = map;
    entry.kind = Kind::kField;
    entry.map_size = map.key.size();
    schema::AppendToNames(entry, rest);
    return entry;
  };
  const std::vector<std::string> defaults = target.Entries();
  const bool is_kept = map.fixed && fixed_ != nullptr && fixed_->HasMap(map);
  std::vector<std::string> rests = Names().RestsUnder(map, fields_);
  std::set<std::string> known(rests.begin(), rests.end());
  for (const std::string& rest : is_kept ? fixed_->FirstEntries(map) : std::vector<std::string>()) {
    if (known.insert(rest).second) rests.push_back(rest);
  }
  for (const std::string& rest : rests) {
    // A fixed map takes no new entry.
    const bool is_new = is_kept && mode_ == Mode::kBind && fixed_->First(map.key + rest) == nullptr;
    const Mode mode =
        std::exchange(mode_, is_new && fixed_->IsKeeping() ? Mode::kOnlyDeclare : mode_);
    BindField(entry_for(rest), rest, target);
    if (is_new && mode_ == Mode::kBind) fixed_->Compare(bound_.back());
    mode_ = mode;
  }
  for (const std::string& rest : defaults) {
    if (mode_ == Mode::kOnlyDeclare || rest.empty() || known.contains(rest)) continue;
    bound_.push_back(Record(std::make_shared<Declaration>(entry_for(rest)), {}, rest, target));
    if (map.fixed) bound_.back().kept = target.Keep(rest);
  }
}

void Binding::BindField(Declaration declaration, std::string_view rest, Target& target) {
  declaration.no_file = declaration.TakesFile() && !fields_.AllowsFileSuffix(declaration);
  const auto shared = std::make_shared<Declaration>(std::move(declaration));
  Declaration& field = *shared;
  Index(*declared_.emplace_back(shared));
  if (mode_ == Mode::kOnlyDeclare) return;

  const Conversion conversion = mode_ == Mode::kBind ? Convert(field, rest, target) : Conversion();
  bound_.push_back(Record(shared, conversion, rest, target));
  if (KeepsFirstValue(bound_.back(), rest, target)) return;
  if (conversion.is_missing) absences_.push_back(errors_.size());
  if (conversion.HasFailed()) {
    failed_.push_back(&field);
  } else if (!conversion.is_assigned) {
    field.keeps_default = field.sensitive && target.HasValue(rest) == true;
    unset_.push_back(&field);
  }
  errors_.insert(errors_.end(), conversion.findings.begin(), conversion.findings.end());
}

// In a reload, it puts the first value of a fixed field back.
bool Binding::KeepsFirstValue(BoundField& bound, std::string_view rest, Target& target) {
  if (!bound.declaration->fixed) return false;
  const BoundField* first = fixed_ != nullptr ? fixed_->First(bound.declaration->key) : nullptr;
  if (first == nullptr || !fixed_->Compare(bound)) {
    bound.kept = target.Keep(rest);
    return false;
  }
  target.Restore(rest, first->kept);
  bound = *first;
  return true;
}

Conversion Binding::Convert(const Declaration& field, std::string_view rest, Target& target) {
  auto found = Find(field);
  if (!found) return {.value = {.name = field.key}, .findings = std::move(found.error().errors)};
  Conversion result{std::move(*found)};
  std::optional<Setting>& setting = result.value.setting;
  const auto reject = [&](std::string_view expected) {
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

  if (setting && (!setting->text.empty() || field.allow_empty)) {
    const Mismatch expected = target.Assign(rest, setting->Raw());
    result.is_assigned = !expected;
    if (expected && !expected->empty()) reject(*expected);
  } else if (field.required && setting) {
    reject("expected a value, but it is empty");
  } else if (field.required) {
    Error absence = Access::DescribeAbsence(*settings_, field.key, absences_.empty());
    if (field.TakesFile())
      absence.hint += Concat({", or name its file in ", FileKeyOf(absence.key)});
    result.is_missing = true;
    result.findings.push_back(std::move(absence));
  }
  return result;
}

tl::expected<FieldValue, LoadError> Binding::Find(const Declaration& field) {
  const Store* store = Access::StoreOf(*settings_);
  const bool has_file = schema::HasUnknownFile(*settings_, store, field);
  if (!has_file && !schema::HasUnknownAlias(*settings_, store, field))
    return WithKindOfFile(settings_->FindSetting(field.key), store, field.key);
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

const schema::KnownNames& Binding::Names() {
  if (names_ == nullptr) {
    names_ = std::make_shared<const schema::KnownNames>(*Access::StoreOf(*settings_),
                                                        Access::EnvironmentOf(*settings_));
  }
  return *names_;
}

// A rule does not say which fields it read, so any that failed may be among them. The one exception
// is a rule about a text that was given, if the failures are in secrets, maps or other groups.
bool Binding::MayHaveJudgedDefault(const std::string& key, bool is_given,
                                   std::string_view expected) const {
  if (failed_.empty()) return false;
  const auto is_its_text = [&](const auto& field) { return field->is_text && field->key == key; };
  if (!is_given || std::none_of(declared_.rbegin(), declared_.rend(), is_its_text)) return true;
  return std::any_of(failed_.begin(), failed_.end(), [&](const Declaration* field) {
    return expected.find(field->key) != text::kNpos ||
           (!field->sensitive && fields_.PrefixOf(field->key) == fields_.PrefixOf(key));
  });
}

// At the key's line. There is none if the rule may have judged something that was not bound.
std::optional<Error> Binding::BreachOfRule(const std::string& key, std::string_view text) const {
  if (settings_ == nullptr || mode_ != Mode::kBind || has_failed_group_) return std::nullopt;
  const auto field = std::find_if(bound_.rbegin(), bound_.rend(), [&](const BoundField& each) {
    return each.declaration->key == key;
  });
  const std::string& name = field != bound_.rend() ? field->name : key;
  const auto setting = field != bound_.rend() && field->setting
                           ? field->setting
                           : settings_->FindSetting(key).value_or(std::nullopt);
  const auto is_about_key = [&](const Error& error) { return error.fatal && error.key == name; };
  if (MayHaveJudgedDefault(key, setting && !setting->text.empty(), text) ||
      std::any_of(errors_.begin(), errors_.end(), is_about_key))
    return std::nullopt;
  Error error = setting.value_or(Setting()).Reject(name, text);
  if (!setting) error.hint = "it is not set; define it in a file or in the environment";
  return error;
}

void Binding::Reject(const std::string& key, std::string_view expected) {
  if (auto error = BreachOfRule(key, expected)) errors_.push_back(std::move(*error));
}

void Binding::Warn(const std::string& key, std::string_view text) {
  auto notice = BreachOfRule(key, text);
  if (!notice) return;
  notice->message = Concat({notice->key, ": ", text});
  errors_.push_back(store::AsNotice(std::move(*notice)));
}

std::vector<Error> Binding::Findings() const {
  std::vector<Error> findings = errors_;
  const Store* store = settings_ != nullptr ? Access::StoreOf(*settings_) : nullptr;
  if (store == nullptr) return findings;
  StrayKeys strays(*store, declared_, fields_);
  for (const std::size_t index : absences_) strays.HintAtMisspelling(findings[index]);
  strays.Report(unset_, findings);
  for (const auto& field : declared_) {
    if (field->kind == Kind::kField) schema::ReportDeprecated(*store, *field, findings);
  }
  ReportEmptyVariables(*store, declared_, findings);
  ReportOutsideValues(*store, declared_, findings);
  return findings;
}

}  // namespace detail

Binder& Binder::Add(detail::Declaration declaration, detail::Target* target) {
  detail::Binding::Of(*this).Add(std::move(declaration), target);
  return *this;
}

Binder& Binder::Ignore(std::string_view key) {
  using Kind = detail::Declaration::Kind;
  const bool is_prefix = key.ends_with('*');
  key.remove_suffix(is_prefix ? 1 : 0);
  return Add({{.key = prefix_ + std::string(key), .optional = true, .is_ignored = true},
              is_prefix ? Kind::kIgnoredPrefix : Kind::kIgnoredKey});
}

Binder& Binder::Check(bool holds, std::string_view key, std::string_view expected) {
  if (!holds) detail::Binding::Of(*this).Reject(prefix_ + std::string(key), expected);
  return *this;
}

Binder& Binder::Warn(bool holds, std::string_view key, std::string_view text) {
  if (!holds) detail::Binding::Of(*this).Warn(prefix_ + std::string(key), text);
  return *this;
}

tl::expected<void, LoadError> Binder::Finish() const {
  LoadError failure{binding_ ? binding_->Findings() : std::vector<Error>()};
  std::erase_if(failure.errors, [](const Error& error) { return !error.fatal; });
  if (failure.errors.empty()) return {};
  return tl::make_unexpected(std::move(failure));
}

std::vector<Error> Binder::Warnings() const {
  std::vector<Error> warnings = binding_ ? binding_->Findings() : std::vector<Error>();
  std::erase_if(warnings, [](const Error& error) { return error.fatal; });
  return warnings;
}

}  // namespace dotenv
