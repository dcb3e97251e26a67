#include "declared/fixed_fields.hpp"

namespace dotenv::detail {
namespace {

// Two defaults are alike even if they differ, as random ones do. So are `5s` and `5000ms`.
bool AreAlike(const BoundField& a, const BoundField& b) {
  if (!a.setting && !b.setting) return true;
  if (a.text && b.text) return a.text == b.text;
  return a.setting && b.setting && a.setting->text == b.setting->text;
}

}  // namespace

FixedFields::FixedFields(const Loaded& published, Fill fill) {
  if (published.bound == nullptr || published.bound->fill != fill) return;
  for (const auto& each : published.declared) {
    if (each->kind == Declaration::Kind::kMap && each->fixed) maps_.insert(each->key);
  }
  for (const BoundField& field : published.bound->fields) {
    const std::string& key = field.declaration->key;
    if (!field.declaration->fixed) continue;
    BoundField& first = first_.try_emplace(key, field).first->second;
    first.was_secret =
        first.was_secret || published.Secrecy().LevelOf(key) != secrecy::Level::kPublic;
  }
}

const BoundField* FixedFields::First(const std::string& key) const {
  const auto found = first_.find(key);
  return found != first_.end() ? &found->second : nullptr;
}

std::vector<std::string> FixedFields::FirstEntries(const Declaration& map) const {
  std::vector<std::string> rests;
  for (auto each = first_.lower_bound(map.key);
       each != first_.end() && each->first.starts_with(map.key); ++each) {
    if (each->second.declaration->map_size == map.key.size())
      rests.push_back(each->first.substr(map.key.size()));
  }
  return rests;
}

bool FixedFields::Compare(const BoundField& now) {
  const std::string& key = now.declaration->key;
  const BoundField* first = First(key);
  const bool differs = now.has_failed || !AreAlike(first != nullptr ? *first : BoundField(), now);
  if (differs) needs_restart_.try_emplace(key, now.setting.value_or(Setting()).text);
  return first != nullptr && (!differs || IsKeeping());
}

void FixedFields::AddFirstValues(sources::SourceCollector& collector) {
  added_ = needs_restart_.size();
  for (const auto& each : needs_restart_) {
    const BoundField* first = First(each.first);
    if (first == nullptr) continue;
    const Setting setting =
        first->setting.value_or(Setting{.text = first->text.value_or(""), .file = "<default>"});
    collector.AddValue(
        store::Layer::kKept,
        {.key = each.first,
         .value = setting.text,
         .secret = first->was_secret,
         .origin = setting.file.empty() ? std::string(store::kEnvironmentPath) : setting.file,
         .line = setting.line});
    collector.CurrentLoad().store.sources.back()->names_file = !setting.directory.empty();
  }
}

}  // namespace dotenv::detail
