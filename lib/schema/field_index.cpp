#include "schema/field_index.hpp"

#include <algorithm>

#include "schema/field_names.hpp"
#include "secrecy/key_pairs.hpp"
#include "store/key_names.hpp"
#include "text/utf8.hpp"

namespace dotenv::schema {

FieldIndex::FieldIndex(const Schema& schema, bool ignore_case) : FieldIndex(ignore_case) {
  for (const Schema::Field& field : schema.fields) Add(field);
  for (const Schema::Field& prefix : schema.prefixes) AddPrefix(prefix);
}

void FieldIndex::Add(const Schema::Field& field) {
  const std::vector<std::string_view> names = NamesOf(field);
  for (std::size_t i = 0; i < names.size(); ++i) {
    const bool is_current = i <= field.aliases.size();
    if (keys_.Assign(names[i], 0) == base::kNoId && is_current) names_.push_back(names[i]);
    if (!field.TakesFile()) continue;
    const std::string& name = *file_key_names_.emplace_back(
        std::make_shared<const std::string>(store::FileKeyOf(names[i])));
    if (file_keys_.Assign(name, 0) == base::kNoId && is_current) names_.emplace_back(name);
  }
}

void FieldIndex::AddPrefix(const Schema::Field& prefix) {
  for (const std::string_view name : NamesOf(prefix)) {
    if (prefix_ids_.Add(name, static_cast<std::uint32_t>(prefixes_.size())))
      prefixes_.push_back(&prefix);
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

const Schema::Field* FieldIndex::PrefixOf(std::string_view key) const {
  if (key.empty()) return nullptr;
  const std::uint32_t id = prefix_ids_.FindLongest(key.substr(0, key.size() - 1));
  return id != base::kNoId ? prefixes_[id] : nullptr;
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
