#include "declared/binding.hpp"

#include <algorithm>
#include <tuple>

#include "declared/needs.hpp"
#include "declared/stray_keys.hpp"
#include "schema/field_names.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace detail {
namespace {

using Kind = Declaration::Kind;
using store::Store;
using text::Concat;

Error MisfitBound(std::string_view key) {
  return {.message = "The program gives " + text::Abbreviate(key) +
                     " a unit, min or max that its field cannot hold",
          .hint = "in its Describe, correct that option or the field's type",
          .key = text::Abbreviate(key)};
}

BoundField Record(std::shared_ptr<const Declaration> field, const Conversion& conversion,
                  std::string_view rest, const Target& target) {
  const bool is_given = conversion.is_assigned || conversion.HasFailed();
  BoundField bound{.name = conversion.value.name.empty() ? field->key : conversion.value.name,
                   .setting = is_given ? conversion.value.setting : std::nullopt,
                   .text = field->sensitive ? std::nullopt : target.Format(rest),
                   .has_failed = conversion.HasFailed()};
  bound.is_in_store = conversion.is_assigned && !bound.setting;
  bound.has_value = bound.setting ? !bound.setting->text.empty()
                                  : bound.is_in_store || target.HasValue(rest) != false;
  bound.declaration = std::move(field);
  return bound;
}

bool IgnoresCase(const Settings* settings) {
  const Store* store = settings != nullptr ? Access::StoreOf(*settings) : nullptr;
  return store != nullptr && store->ignore_case;
}

// All that a declaration has unless it is for a schema.
auto MembersOf(const Declaration& d) {
  return std::tie(d.key, d.kind, d.optional, d.required, d.sensitive, d.allow_empty, d.separator,
                  d.from_file, d.no_file, d.fixed, d.aliases, d.deprecated, d.groups, d.is_ignored,
                  d.bounds_fit, d.is_text, d.is_list, d.prefix_size, d.map_size);
}

}  // namespace

Outline Binding::OutlineOf(Fill fill, bool ignore_case) {
  Binding binding(nullptr);
  binding.fields_ = schema::FieldIndex(ignore_case);
  binding.BindNew(fill);
  return {std::move(binding.declared_), std::move(binding.fields_)};
}

Declarations Binding::CollectDeclarations(Fill fill) {
  Binding binding(nullptr);
  binding.BindNew(fill, true);
  return std::move(binding.declared_);
}

Binding::Binding(const Settings* settings, const Outline* outline, sources::LoadContext* context,
                 FixedFields* fixed)
    : settings_(settings),
      outline_(outline),
      fields_(outline != nullptr ? outline->fields : schema::FieldIndex(IgnoresCase(settings))),
      fixed_(fixed),
      reader_(settings, context) {
  if (outline == nullptr) return;
  declared_.reserve(outline->declared.size());
  bound_.reserve(outline->declared.size());
}

std::shared_ptr<void> Binding::BindNew(Fill fill, bool is_for_schema) {
  Binder binder;
  binder.is_for_schema_ = is_for_schema;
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

// Most declarations come as the outline has them, and so need no second copy or indexing.
std::shared_ptr<const Declaration> Binding::Keep(Declaration&& declaration) {
  if (outline_ != nullptr && next_in_outline_ < outline_->declared.size()) {
    const auto& known = outline_->declared[next_in_outline_];
    if (known->key == declaration.key) ++next_in_outline_;
    if (MembersOf(*known) == MembersOf(declaration)) return declared_.emplace_back(known);
  }
  Index(*declared_.emplace_back(std::make_shared<Declaration>(std::move(declaration))));
  return declared_.back();
}

void Binding::Add(Declaration&& declaration, Target* target) {
  declaration.groups = groups_;
  if (!declaration.bounds_fit) errors_.push_back(MisfitBound(declaration.key));
  if (settings_ != nullptr && declaration.kind == Kind::kField)
    return BindField(std::move(declaration), "", *target);
  if (settings_ != nullptr && declaration.kind == Kind::kMap) {
    if (Access::StoreOf(*settings_) == nullptr)
      return errors_.push_back(NeedsALoad(declaration.key + "*"));
    BindMap(declaration, *target);
  }
  Keep(std::move(declaration));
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

void Binding::BindField(Declaration&& declaration, std::string_view rest, Target& target) {
  declaration.no_file = declaration.TakesFile() && !fields_.AllowsFileSuffix(declaration);
  const std::shared_ptr<const Declaration> shared = Keep(std::move(declaration));
  const Declaration& field = *shared;
  if (mode_ == Mode::kOnlyDeclare) return;

  const Conversion conversion =
      mode_ == Mode::kBind ? reader_.Convert(field, rest, target) : Conversion();
  bound_.push_back(Record(shared, conversion, rest, target));
  if (KeepsFirstValue(bound_.back(), rest, target)) return;
  if (conversion.is_missing) absences_.push_back(errors_.size());
  if (conversion.HasFailed()) {
    failed_.push_back(&field);
  } else if (!conversion.is_assigned) {
    if (field.sensitive && target.HasValue(rest) == true) default_secrets_.insert(field.key);
    unset_.push_back(&field);
  }
  errors_.insert(errors_.end(), conversion.findings.begin(), conversion.findings.end());
}

// In a reload, it puts the first value of a fixed field back. Returns true if the field's findings
// are only about that value, which the load was given.
bool Binding::KeepsFirstValue(BoundField& bound, std::string_view rest, Target& target) {
  if (!bound.declaration->fixed) return false;
  const BoundField* first = fixed_ != nullptr ? fixed_->First(bound.declaration->key) : nullptr;
  if (first == nullptr || !fixed_->Compare(bound)) {
    bound.kept = target.Keep(rest);
    return false;
  }
  target.Restore(rest, first->kept);
  bound = *first;
  return fixed_->IsKeeping();
}

// Outside a load, the settings may change between two of a binder's calls.
const schema::KnownNames& Binding::Names() {
  if (names_ == nullptr || (!reader_.IsInLoad() && depth_ == 0)) {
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
      ((has_broken_rule_ || !failed_.empty()) &&
       std::any_of(errors_.begin(), errors_.end(), is_about_key)))
    return std::nullopt;
  Error error = setting.value_or(Setting()).Reject(name, text);
  if (!setting) error.hint = "it is not set; define it in a file or in the environment";
  return error;
}

void Binding::Reject(const std::string& key, std::string_view expected) {
  auto error = BreachOfRule(key, expected);
  if (!error) return;
  has_broken_rule_ = true;
  errors_.push_back(std::move(*error));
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

Binder& Binder::Add(detail::Declaration&& declaration, detail::Target* target) {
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
