#include "schema/field_index.hpp"

#include <algorithm>

#include "schema/field_names.hpp"
#include "schema/patterns.hpp"
#include "secrecy/key_pairs.hpp"
#include "store/key_names.hpp"
#include "text/utf8.hpp"

namespace dotenv::schema {

void FieldIndex::Add(const Schema::Field& field) {
  const std::vector<std::string_view> names = NamesOf(field);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (IsPattern(names[i])) AddOwningPrefix(StemOf(names[i]));
    const bool is_current = i <= field.aliases.size() && !IsPattern(names[i]);
    if (keys_.Assign(names[i], 0) == base::kNoId && is_current) names_.push_back(names[i]);
    if (!field.TakesFile()) continue;
    const std::string& name = *file_key_names_.emplace_back(
        std::make_shared<const std::string>(store::FileKeyOf(names[i])));
    if (file_keys_.Assign(name, 0) == base::kNoId && is_current) names_.emplace_back(name);
  }
}

void FieldIndex::AddPrefix(const Schema::Field& prefix) {
  for (const std::string_view name : NamesOf(prefix)) AddOwningPrefix(StemOf(name));
  if (!IsPattern(prefix.key)) AddGroup(prefix);
}

void FieldIndex::AddGroup(const Schema::Field& group) {
  for (const std::string_view name : NamesOf(group)) {
    if (prefix_ids_.Add(name, static_cast<std::uint32_t>(prefixes_.size())))
      prefixes_.emplace_back(&group, name.size());
  }
}

void FieldIndex::Ignore(const Schema::Field& other, bool is_prefix) {
  if (is_prefix) {
    ignored_prefixes_.Add(other.key);
    AddPrefix(other);
  } else {
    ignored_keys_.Assign(other.key, 0);
  }
}

bool FieldIndex::AllowsFileSuffix(const Schema::Field& field) const {
  const std::vector<std::string_view> names = NamesOf(field);
  return std::all_of(names.begin(), names.end(), [this](std::string_view name) {
    return keys_.Find(store::FileKeyOf(name)) == base::kNoId;
  });
}

std::pair<const Schema::Field*, std::size_t> FieldIndex::FindPrefix(std::string_view key) const {
  const std::uint32_t id =
      key.empty() ? base::kNoId : prefix_ids_.FindLongest(key.substr(0, key.size() - 1));
  if (id == base::kNoId) return {nullptr, 0};
  return prefixes_[id];
}

bool FieldIndex::GivesAway(std::string_view key, std::size_t prefix_size) const {
  const std::uint32_t size = owning_prefixes_.FindLongest(key.substr(0, key.size() - 1));
  return Reads(key) || IgnoresByName(key) || (size != base::kNoId && size > prefix_size);
}

UnknownKeys::UnknownKeys(const store::Store& store, const FieldIndex& fields,
                         const std::function<bool(std::string_view key)>& is_meant)
    : store_(store), fields_(fields), keys_(store.DefinedKeys()) {
  std::erase_if(keys_, [&](std::string_view key) {
    return fields.Reads(key) || fields.Ignores(key) || is_meant(key) ||
           secrecy::IsPublicKeyName(key);
  });
}

const store::Definition& UnknownKeys::DefinitionOf(std::string_view key) const {
  return store_.BelowEnvironment(*store_.Winner(key));
}

Error UnknownKeys::Warning(std::string_view key, std::string_view complaint,
                           std::string_view nearest, std::string_view remedy) const {
  return store_.WarningAt(
      DefinitionOf(key), text::Concat({text::Abbreviate(key), complaint}),
      nearest.empty() ? std::string(remedy) : text::Concat({"did you mean ", nearest, "?"}));
}

bool UnknownKeys::HintAtMisspelling(Error& absence) {
  const std::string_view nearest = speller_.Nearest(absence.key, keys_);
  if (nearest.empty() || !MayName(nearest)) return false;
  absence.hint = text::Concat({"is ", nearest, " a misspelling of it?"});
  return true;
}

}  // namespace dotenv::schema
