#include "declared/binding.hpp"

#include <algorithm>

#include "declared/secret_file.hpp"
#include "declared/untaken_keys.hpp"
#include "store/file_keys.hpp"
#include "text/chars.hpp"
#include "text/spelling.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace detail {
namespace {

using declared::Claims;
using store::FileKeyOf;
using text::Concat;

const store::Store* StoreOf(Backing backing) {
  return backing.snapshot != nullptr ? &Access::Of(*backing.snapshot) : nullptr;
}

Error NeedsALoad(std::string_view key) {
  return {.kind = ErrorKind::kStrict,
          .message = text::Abbreviate(key) + " can be bound only from a DotEnv or a Snapshot",
          .hint = "load the values into one as overrides",
          .key = text::Abbreviate(key)};
}

void Declare(Declaration field, Declarations& declarations) {
  if (!field.is_prefix && text::EndsWith(field.key, FileKeyOf(""), true))
    declarations.file_keys.push_back(field.key);
  declarations.fields.push_back(std::move(field));
}

}  // namespace

Binding::Binding(Binder& binder)
    : binder_(binder),
      settings_(*binder.settings_),
      backing_(Access::BackingOf(settings_)),
      store_(StoreOf(backing_)),
      ignore_case_(store_ != nullptr && store_->ignore_case) {}

void Binding::Bind(const Declaration& field, const Binder::Assign& assign) {
  BindKey(field, field.key.size(), assign, field.secret && LeavesFileKeyOf(field.key));
}

// As `Claims` says, but gathering those for each field would take quadratic time.
bool Binding::LeavesFileKeyOf(std::string_view key) const {
  const std::string name = FileKeyOf(key);
  const auto takes_it = [&](const Declarations& declarations) {
    return std::any_of(
        declarations.file_keys.begin(), declarations.file_keys.end(),
        [&](const std::string& each) { return text::Equals(each, name, ignore_case_); });
  };
  return !takes_it(binder_.declared_) &&
         (binder_.foreseen_ == nullptr || !takes_it(*binder_.foreseen_));
}

void Binding::BindMap(const Declaration& map, const Binder::Assign& assign) {
  if (store_ == nullptr) return Fail(NeedsALoad(map.key + "*"));
  std::vector<Declaration> entries;
  const Claims claims = ClaimsOf(binder_, ignore_case_);
  for (std::string& key : KeysUnder(map, claims)) {
    entries.push_back(
        {.key = std::move(key), .secret = map.secret, .allow_empty = map.allow_empty});
    BindKey(entries.back(), map.key.size(), assign,
            map.secret && claims.LeavesFileKeyOf(entries.back().key));
  }
  for (Declaration& entry : entries) Declare(std::move(entry), binder_.declared_);
}

void Binding::BindKey(const Declaration& field, std::size_t prefix_size,
                      const Binder::Assign& assign, bool may_use_file) {
  const std::size_t errors_before = binder_.errors_.size();
  const std::optional<Setting> setting = Find(field, may_use_file);
  if (binder_.errors_.size() > errors_before) return;
  if (setting && (!setting->text.empty() || field.allow_empty)) {
    const Mismatch expected =
        assign(std::string_view(field.key).substr(prefix_size), setting->Raw());
    if (expected && !expected->empty()) Fail(setting->Reject(field.key, *expected));
  } else if (field.required && setting) {
    Fail(setting->Reject(field.key, "expected a value, but it is empty"));
  } else if (field.required) {
    Error absence = Access::DescribeAbsence(settings_, field.key);
    if (may_use_file) absence.hint += Concat({", or name its file in ", FileKeyOf(absence.key)});
    binder_.absences_.push_back(errors_before);
    Fail(std::move(absence));
  }
}

std::optional<Setting> Binding::Find(const Declaration& field, bool may_use_file) {
  auto found = settings_.FindSetting(field.key);
  if (may_use_file && store::HasUnreadFile(settings_, store_, field.key)) {
    if (store_ == nullptr) {
      Fail(NeedsALoad(FileKeyOf(field.key)));
      return std::nullopt;
    }
    auto settled = declared::SettleSecretFile(*store_, Environment(), field.key);
    if (settled) return std::move(*settled);
    for (Error& error : settled.error().errors) Fail(std::move(error));
    return std::nullopt;
  }
  if (found) return std::move(*found);
  Fail(std::move(found.error()));
  return std::nullopt;
}

std::vector<std::string> Binding::KeysUnder(const Declaration& map, const Claims& claims) const {
  std::vector<std::string_view> names = store_->NameableKeys();
  const store::EnvironmentView environment = Environment();
  // Without a prefix, the map would take in the whole environment.
  if (!map.key.empty()) {
    for (const auto& variable : environment.Raw().Variables()) names.push_back(variable.name);
  }
  std::vector<std::string> keys;
  base::KeyIndex seen(ignore_case_);
  for (std::string_view name : names) {
    if (claims.IsTaken(name)) continue;
    const std::string_view stem = store::KeyOfFileKey(*store_, name);
    if (!stem.empty() && (map.secret || store::HasSettledFileOf(*store_, stem))) name = stem;
    if (name.size() > map.key.size() && text::StartsWith(name, map.key, ignore_case_) &&
        !claims.IsTaken(name) && !claims.IsUnderLongerPrefix(name, map.key) &&
        seen.Assign(name, 0) == base::kNoId) {
      keys.emplace_back(name);
    }
  }
  return keys;
}

Declarations Binding::Foresee(Fill fill) {
  Binder binder;
  fill(binder);
  return std::move(binder.declared_);
}

Binder Binding::BinderFor(const Settings& settings, const Declarations& foreseen) {
  Binder binder(settings);
  binder.foreseen_ = &foreseen;
  return binder;
}

Claims Binding::ClaimsOf(const Binder& binder, bool ignore_case) {
  Claims claims(ignore_case);
  claims.Add(binder.declared_);
  if (binder.foreseen_ != nullptr) claims.Add(*binder.foreseen_);
  return claims;
}

store::EnvironmentView Binding::Environment() const {
  return backing_.is_dotenv ? store_->environment.Now() : store_->environment;
}

void Binding::Reject(const std::string& key, std::string_view expected) {
  // The rule has then judged the default, and not what the user wrote.
  const auto is_about_key = [&](const Error& error) { return error.key == key; };
  if (std::any_of(binder_.errors_.begin(), binder_.errors_.end(), is_about_key)) return;
  const auto setting = settings_.FindSetting(key).value_or(std::nullopt);
  Error error = setting.value_or(Setting()).Reject(key, expected);
  if (!setting) error.hint = "it is not set; define it in a file or in the environment";
  Fail(std::move(error));
}

std::vector<Error> Binding::Findings(const Binder& binder) {
  std::vector<Error> findings = binder.errors_;
  if (binder.settings_ == nullptr) return findings;
  const store::Store* store = StoreOf(Access::BackingOf(*binder.settings_));
  if (store == nullptr || (binder.absences_.empty() && binder.declared_.groups.empty()))
    return findings;

  const Claims claims = ClaimsOf(binder, store->ignore_case);
  const std::vector<std::string_view> untaken = declared::UntakenKeys(*store, claims);
  text::Speller speller;
  for (const std::size_t index : binder.absences_) {
    const std::string_view nearest = speller.Nearest(findings[index].key, untaken);
    if (!nearest.empty()) findings[index].hint = Concat({"is ", nearest, " a misspelling of it?"});
  }
  declared::WarnOfUntakenKeys(*store, untaken, binder.declared_.groups, claims, findings);
  return findings;
}

}  // namespace detail

Binder& Binder::Add(detail::Declaration declaration, const Assign& assign) {
  if (settings_ != nullptr && declaration.is_prefix) {
    detail::Binding(*this).BindMap(declaration, assign);
  } else if (settings_ != nullptr) {
    detail::Binding(*this).Bind(declaration, assign);
  }
  detail::Declare(std::move(declaration), declared_);
  return *this;
}

Binder& Binder::Check(bool holds, std::string_view key, std::string_view expected) {
  if (!holds && settings_ != nullptr)
    detail::Binding(*this).Reject(prefix_ + std::string(key), expected);
  return *this;
}

tl::expected<void, LoadError> Binder::Finish() const {
  LoadError failure{detail::Binding::Findings(*this)};
  std::erase_if(failure.errors, [](const Error& error) { return !error.fatal; });
  if (failure.errors.empty()) return {};
  return tl::make_unexpected(std::move(failure));
}

std::vector<Error> Binder::Warnings() const {
  std::vector<Error> warnings = detail::Binding::Findings(*this);
  std::erase_if(warnings, [](const Error& error) { return error.fatal; });
  return warnings;
}

}  // namespace dotenv
